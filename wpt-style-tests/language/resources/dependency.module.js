/* global fulfilledLater, read */
export const dependency = read();

export async function readLater() {
  await fulfilledLater();
  return read();
}
