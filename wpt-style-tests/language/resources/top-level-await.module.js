/* global elsewhere, read */
export const reads = { "before an await": read() };
await elsewhere(() => Promise.resolve());
reads["after an await"] = read();
