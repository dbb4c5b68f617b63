import pl2js from "pl2js/vite";
import { defineConfig } from "vite";

export default defineConfig({ base: "./", plugins: [pl2js()] });
