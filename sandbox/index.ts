export { ensurePulumi, findPulumi, pulumiEnvironment } from "./install/pulumi";
export { type Mode, type SandboxCluster, SERVICE_NAMES, type ServiceName } from "./recipe";
export { down } from "./runner/down";
export { failOver } from "./runner/fail-over";
export type { SandboxOptions } from "./runner/home";
export { type SandboxStatus, type ServerStatus, type ServiceStatus, status, type Usage, usage } from "./runner/status";
export { up } from "./runner/up";
export { SandboxError } from "./support/errors";
export type { Progress } from "./support/progress";
