Function.prototype.dup = () => () => "the program's";
