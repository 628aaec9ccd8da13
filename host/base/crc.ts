/** A CRC of up to 32 bits that takes each byte's highest bit first, and is not inverted at the end. */
export function msbFirstCrc(
  bytes: Uint8Array,
  bits: number,
  polynomial: number,
  start: number,
): number {
  const spare = 32 - bits;
  let crc = start << spare;
  for (const byte of bytes) {
    crc ^= byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? polynomial << spare : 0);
  }
  return crc >>> spare;
}
