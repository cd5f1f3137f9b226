// stdlib uses eval only to learn whether generators exist. They do, and the page's policy forbids eval.
module.exports = () => {};
