import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    globalSetup: ["test/support/announce-skips.ts"],
    // By default one core is left idle, which on two is half of them.
    maxWorkers: "100%",
    // No test measures time; these only end a hang.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
