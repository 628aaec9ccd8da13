/** A page may load its own files and run WebAssembly. It may reach nothing else. */
export const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  "connect-src 'self'",
  "img-src data:",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

/** A page that writes shows the server's token in this header. */
export const TOKEN_HEADER = "x-holter-token";
