// A script whose loading is all that matters.
