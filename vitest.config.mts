import { defineConfig } from "vitest/config";

// SERVICE=hdfs npm test runs that service's own tests, and its cases of the tests that walk every resource.
const service = process.env.SERVICE;
const acceptance = `test/acceptance/${service ? `{${service},every-resource}` : "**"}/*.test.ts`;
// The provider loads its parts with require(), so tests that run it whole use the build.
const server = { deps: { external: [/\/dist\//] } };

export default defineConfig({
  test: {
    maxWorkers: 2,
    maxConcurrency: 8,
    projects: [
      { test: { name: "unit", include: [`test/unit/${service ?? "**"}/*.test.ts`], server, testTimeout: 30_000 } },
      {
        test: {
          name: "acceptance",
          include: [process.env.RECORD ? "test/recorded/record.ts" : acceptance],
          globalSetup: "test/support/global-setup.ts",
          server,
          testTimeout: 600_000,
          hookTimeout: 600_000,
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
