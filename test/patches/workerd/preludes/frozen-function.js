Object.freeze(Function.prototype);
