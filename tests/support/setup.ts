// Runs once before the tests: brings the generated parser up to date with the grammar.

export { generateParser as setup } from '../../grammar/generate';
