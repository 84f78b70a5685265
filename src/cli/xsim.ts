// xsim: simulates an executable.

import { runFile } from '../driver/simulation/run';
import { runCommand } from './command';

runCommand('xsim', runFile);
