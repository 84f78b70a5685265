// Builds dist/: generates the parser, bundles each command, compiles the library, and makes the code caches.

import { generateParser } from '../grammar/generate';
import { bundleCommands, makeCodeCaches } from './commands';

generateParser();
await bundleCommands();

// The compiler can be loaded only now that its parser exists.
const { buildLibrary } = await import('./library');
const complaints = await buildLibrary();
if (complaints.length) {
  console.error(complaints.join(''));
  process.exit(1);
}

makeCodeCaches();
