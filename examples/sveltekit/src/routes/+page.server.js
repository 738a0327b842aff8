import { readLater } from "../user.js";

export const load = async () => ({ loadedFor: await readLater() });
