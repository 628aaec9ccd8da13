/** Where the build leaves the module, within the package. */
export const FIRMWARE_FILE = "build/firmware.wasm";
