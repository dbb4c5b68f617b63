import { scratchFolder } from "./processes.ts";

// Each file of tests starts with an empty compile cache of its own, and leaves the user's alone.
process.env.PL2JS_CACHE = scratchFolder();
