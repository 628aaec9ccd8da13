import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    globalSetup: ["test/support/announce-skips.ts"],
    // No test measures time; these only end a hang.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
