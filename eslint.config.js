import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: [".venv/", "data/", "build/", "dist/"] },
  js.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, Plotly: "readonly" } },
    rules: { eqeqeq: "error", "prefer-const": "error", "no-eval": "error" },
  },
];
