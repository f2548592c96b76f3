import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/target/"] },
  js.configs.recommended,
  { rules: { eqeqeq: ["error", "smart"], "prefer-const": "error" } },
  { files: ["groundstation/src/main/**/*.js"], languageOptions: { globals: globals.browser } },
  { files: ["groundstation/src/test/**/*.js"], languageOptions: { globals: globals.node } },
];
