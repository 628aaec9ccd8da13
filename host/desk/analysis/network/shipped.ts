// The network that ships. Its kernel is a file in the package, which a page would fetch instead.

import { readPackageFile } from "../../../base/node/files.js";
import { Network, weightsOfText } from "./network.js";
import { WEIGHTS } from "./network.weights.js";

let network: Network | undefined;

export function shippedNetwork(): Network {
  network ??= new Network(
    new WebAssembly.Module(readPackageFile("build/network.wasm")),
    weightsOfText(WEIGHTS),
  );
  return network;
}
