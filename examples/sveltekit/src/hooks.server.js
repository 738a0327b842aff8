import { user } from "./user.js";

/** Everything that SvelteKit does for a request happens inside `resolve`. */
export const handle = ({ event, resolve }) => user.run(event.url.searchParams.get("user") ?? "guest", resolve, event);
