// The commands that show routes.

import { renderDiagnostic } from '../../source/render';
import type { Paths } from '../paths';
import type { Route, Session } from '../session';
import { timingWarnings } from '../verdicts';
import { annotatedAssembly, annotatedSource, distribution, trace } from '../views/listings';
import { describeNode, nodeNamed, printStructure } from '../views/structure';
import { routeInformation, summary } from '../views/summary';
import type { Command, Commands } from './command';

function view(about: string, show: (session: Session, route: Route, paths: Paths) => string[]): Command {
  const run: Command['run'] = ({ session }, id, node = '-') =>
    session.study
      .routesNamed(id)
      .flatMap((route) => show(session, route, node === '-' ? route.analysis.paths : nodeNamed(route, node).paths));
  return { usage: '<route> [node]', about, run };
}

export const printCommands: Commands = {
  'print summary': { usage: '', about: 'show every route and its verdict', run: ({ session }) => summary(session) },
  'print routeinfo': {
    usage: '<route>',
    about: 'show all that is known of a route',
    run: ({ session }, id) => session.study.routesNamed(id).flatMap((route) => routeInformation(session, route)),
  },
  'print structure': {
    usage: '<route> [node]',
    about: 'show the functions, loops, conditionals and blocks of a route',
    run: ({ session }, id, node = '-') =>
      session.study.routesNamed(id).flatMap((route) => printStructure(session, route, nodeNamed(route, node))),
  },
  'print nodeinfo': {
    usage: '<route> <node>',
    about: 'show one node of that structure',
    run: ({ session }, id, node) =>
      session.study.routesNamed(id).map((route) => describeNode(session, route, nodeNamed(route, node))),
  },
  'print src': view("show a route's source lines, with the time spent on each", annotatedSource),
  'print asm': view("show a route's instructions, with how often each runs", annotatedAssembly),
  'print trace': view('show the worst or the best path, instruction by instruction', trace),
  'print distribution': view("show the share of each function in a route's time", distribution),
  'print warnings': {
    usage: '',
    about: 'show the requirements that are missed or not proved',
    run: ({ session }) =>
      timingWarnings(session).map((warning) => renderDiagnostic(warning, { program: 'xta' }).trimEnd()),
  },
};
