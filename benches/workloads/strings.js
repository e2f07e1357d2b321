(() => {
  "use strict";
  const rounds = 1;
  function reverse(text) {
    let result = "";
    for (let i = text.length - 1; i >= 0; i--) {
      result += text[i];
    }
    return result;
  }
  function count(text, letter) {
    let found = 0;
    for (let i = 0; i < text.length; i++) {
      if (text[i] === letter) {
        found++;
      }
    }
    return found;
  }
  let total = 0;
  for (let i = 0; i < rounds * 8000; i++) {
    total += count(reverse("a dozen speckled eggs in box number " + i), "e");
  }
  console.log(total);
})();
