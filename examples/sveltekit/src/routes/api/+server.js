import { readLater } from "../../user.js";

export const GET = async () => new Response(await readLater());
