export { launch } from "./platform.ts";
