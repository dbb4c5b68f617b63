export { launch, tuneEngine } from "./platform.ts";
