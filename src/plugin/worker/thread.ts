// What Node's worker runs.

import { Module } from "node:module";
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { evaluateAsModule } from "../require.ts";
import { serve } from "./server.ts";

const module = new Module(workerData.path);
evaluateAsModule(module, workerData.code, workerData.path);
serve(module.exports, parentPort as MessagePort);
