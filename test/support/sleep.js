/** With no argument, waits for the next task. */
export const sleep = (ms = 0) => new Promise((resolve) => setTimeout(resolve, ms));
