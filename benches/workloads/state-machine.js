(() => {
  "use strict";
  const rounds = 1;
  const text = '12,plain text,"a, b and ""c""",,end\n';
  const counts = { fields: 0, lines: 0, letters: 0 };
  function endField(letter) {
    counts.fields++;
    if (letter === "\n") {
      counts.lines++;
    }
    return "start";
  }
  function keep(state) {
    counts.letters++;
    return state;
  }
  const isSeparator = (letter) => letter === "," || letter === "\n";
  const states = {
    start: (letter) => (letter === '"' ? "quoted" : isSeparator(letter) ? endField(letter) : keep("plain")),
    plain: (letter) => (isSeparator(letter) ? endField(letter) : keep("plain")),
    quoted: (letter) => (letter === '"' ? "closed" : keep("quoted")),
    closed: (letter) => (letter === '"' ? keep("quoted") : endField(letter)),
  };
  let state = "start";
  for (let line = 0; line < rounds * 5000; line++) {
    for (let i = 0; i < text.length; i++) {
      state = states[state](text[i]);
    }
  }
  console.log(counts);
})();
