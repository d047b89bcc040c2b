import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { languageOptions: { globals: globals.browser } },
  { files: ["toolkit/**"], languageOptions: { sourceType: "script" } },
  { files: [".ci/**"], languageOptions: { globals: globals.node } },
  { files: ["editors/**"], languageOptions: { sourceType: "commonjs", globals: globals.node } },
];
