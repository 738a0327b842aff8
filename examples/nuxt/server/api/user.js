/* global defineEventHandler, getQuery */
import { readLater, user } from "#shared/user.js";

export default defineEventHandler((event) => user.run(getQuery(event).user, readLater));
