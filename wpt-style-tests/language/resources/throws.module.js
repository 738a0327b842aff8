throw new Error("expected");
