// Loaded on demand, so that the build has a second chunk.
document.title = "Paid";
