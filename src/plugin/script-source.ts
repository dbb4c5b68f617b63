// A process that prints the module for a script's URL, or its fault, as JSON.

import { PerlCompileError } from "../api/errors.ts";
import { sourceAt } from "./node-loader.ts";

try {
  console.log(JSON.stringify({ source: await sourceAt(process.argv[2]) }));
} catch (error) {
  if (!(error instanceof PerlCompileError)) throw error;
  console.log(JSON.stringify({ fault: { ...error, message: error.message } }));
}
