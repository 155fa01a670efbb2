// Drop-downs that write ordinary conditions and table look-ups into a formula's box.
// The box is what is saved. A formula that the drop-downs cannot show is left as it is typed.
(() => {
  const source = document.getElementById("composer-data");
  if (!source) return;
  const { names, tables, words, tests, mark } = JSON.parse(source.textContent);
  const named = (code) => names.find((name) => name.code === code);
  const pairs = (items, prefix = "") => items.map((item) => [prefix + item.code, item.label]);
  const numbers = names.filter((name) => name.kind === "number");
  const NONE = ["", "—"];
  const TWO_READINGS = /^-?[1-9]\d{0,2}[.,]\d{3}$/;

  function element(tag, properties, ...children) {
    const node = Object.assign(document.createElement(tag), properties);
    node.append(...children);
    return node;
  }

  const option = ([value, label]) =>
    Array.isArray(label) ? element("optgroup", { label: value }, ...label.map(option)) : new Option(label, value);

  // A drop-down, or a box for a number if there are no options.
  function control(label, options, value, onChange) {
    const input = options ? element("select", {}, ...options.map(option)) : element("input", { inputMode: "decimal" });
    input.value = value;
    input.setAttribute("aria-label", label);
    input.addEventListener(options ? "change" : "input", () => onChange(input.value));
    return element("label", {}, element("span", { textContent: label }), input);
  }

  const link = (textContent, onclick) => element("button", { type: "button", className: "link", textContent, onclick });
  const line = (...controls) => element("div", { className: "clause" }, ...controls);

  function plainNumber(typed) {
    const text = typed.replace(/\s/g, "");
    // Only the server settles a text that has two readings, or asks about it.
    if (TWO_READINGS.test(text)) return text;
    const group = mark === "," ? "." : ",";
    const grouped = new RegExp(`^-?[1-9]\\d{0,2}(\\${group}\\d{3})+(\\${mark}\\d+)?$`).test(text);
    return (grouped ? text.replaceAll(group, "") : text).replace(",", ".");
  }

  function testsFor(kind) {
    if (kind === "yes_no") return [["yes", words.yes], ["no", words.no]];
    if (kind === "list") return [["in", words.includes], ["not in", words.lacks]];
    return Object.entries(tests).slice(0, kind === "choice" ? 2 : undefined);
  }

  const newClause = (name) => ({ code: name.code, test: testsFor(name.kind)[0][0], value: name.choices[0]?.[0] ?? "" });

  function readClause(text) {
    let found;
    if ((found = text.match(/^(not )?(\w+)$/))) return { code: found[2], test: found[1] ? "no" : "yes", kind: "yes_no" };
    if ((found = text.match(/^"([\w-]+)" (in|not in) (\w+)$/))) return { code: found[3], test: found[2], value: found[1], kind: "list" };
    if ((found = text.match(/^(\w+) (=|<>) "([\w-]+)"$/))) return { code: found[1], test: found[2], value: found[3], kind: "choice" };
    if ((found = text.match(/^(\w+) (=|<>|<=?|>=?) (-?[\d.,]+)$/))) {
      const value = TWO_READINGS.test(found[3]) ? found[3] : found[3].replace(/^(-?\d+)\.(\d+)$/, `$1${mark}$2`);
      return { code: found[1], test: found[2], value, kind: "number" };
    }
    return {};
  }

  function writeClause({ code, test, value }) {
    const { kind } = named(code);
    if (kind === "yes_no") return test === "yes" ? code : `not ${code}`;
    if (kind === "list") return `"${value}" ${test} ${code}`;
    return `${code} ${test} ${kind === "choice" ? `"${value}"` : plainNumber(value)}`;
  }

  const condition = {
    read(text) {
      const joiner = text.includes(" or ") ? "or" : "and";
      const clauses = text ? text.split(` ${joiner} `).map(readClause) : [];
      return clauses.every((clause) => clause.kind && named(clause.code)?.kind === clause.kind) && { joiner, clauses };
    },
    write: ({ joiner, clauses }) => clauses.map(writeClause).join(` ${joiner} `),
    draw(state, changed) {
      const { clauses } = state;
      const rows = clauses.map((clause, number) => {
        const name = named(clause.code);
        const row = line(
          control(words.question, pairs(names), clause.code, (code) => changed(() => { clauses[number] = newClause(named(code)); }, true)),
          control(words.test, testsFor(name.kind), clause.test, (test) => changed(() => { clause.test = test; })));
        if (name.kind !== "yes_no") {
          const choices = name.kind === "number" ? null : name.choices;
          row.append(control(words.value, choices, clause.value, (value) => changed(() => { clause.value = value; })));
        }
        row.append(link(words.remove, () => changed(() => clauses.splice(number, 1), true)));
        return row;
      });
      if (clauses.length > 1) {
        const joiners = [["and", words.and], ["or", words.or]];
        rows.push(line(control(words.joiner, joiners, state.joiner, (joiner) => changed(() => { state.joiner = joiner; }))));
      }
      return [...rows, link(words.add, () => changed(() => clauses.push(newClause(names[0])), true))];
    },
  };

  const tableOf = (state) => tables.find((table) => `table:${table.code}` === state.source);

  const amount = {
    read(typed) {
      const text = typed.replace(/^highest\(\w+, (table\([^()]*\))\)/, "$1");
      const [, code, settings, name, times = ""] = text.match(/^(?:table\("(\w+)"((?:, \w+ = "[\w-]+")*)\)|(\w+))(?: \* (\w+))?$/) ?? [];
      const headings = Object.fromEntries([...(settings ?? "").matchAll(/(\w+) = "([\w-]+)"/g)].map((found) => found.slice(1)));
      const state = { source: code ? `table:${code}` : name, headings, times };
      const known = (code ? tableOf(state) : named(name)) && (!times || named(times));
      return known ? state : { source: "", headings: {}, times: "" };
    },
    write(state) {
      const table = tableOf(state);
      const settings = Object.entries(state.headings).filter(([, key]) => key).map(([axis, key]) => `, ${axis} = "${key}"`);
      const lookup = table ? `table("${table.code}"${settings.join("")})` : state.source;
      const figure = table?.group ? `highest(${table.group}, ${lookup})` : lookup;
      return figure && state.times ? `${figure} * ${state.times}` : figure;
    },
    draw(state, changed) {
      const sources = [["", words.typed], [words.tables, pairs(tables, "table:")], [words.numbers, pairs(numbers)]];
      const row = line(control(words.source, sources, state.source, (chosen) => changed(() => {
        state.source = chosen;
        const unasked = tableOf(state)?.axes.filter((axis) => !axis.answered) ?? [];
        state.headings = Object.fromEntries(unasked.map((axis) => [axis.name, axis.headings[0][0]]));
      }, true)));
      for (const axis of tableOf(state)?.axes ?? []) {
        const headings = axis.answered ? [["", words.answer], ...axis.headings] : axis.headings;
        row.append(control(axis.label, headings, state.headings[axis.name] ?? "", (key) => changed(() => { state.headings[axis.name] = key; })));
      }
      if (state.source) {
        row.append(control(words.times, [NONE, ...pairs(numbers)], state.times, (code) => changed(() => { state.times = code; })));
      }
      return [row];
    },
  };

  for (const box of document.querySelectorAll("[data-composer]")) {
    const composer = { condition, amount }[box.dataset.composer];
    const panel = element("div", { className: "composer" });
    const controls = () => [...panel.querySelectorAll("select, input, button")];
    let state;
    const draw = () => {
      panel.hidden = !state;
      panel.replaceChildren(...(state ? composer.draw(state, changed) : []));
    };
    const changed = (change, reshapes) => {
      change();
      box.value = composer.write(state);
      if (!reshapes) return;
      const focused = controls().indexOf(document.activeElement);
      draw();
      (controls()[focused] ?? controls().at(-1)).focus();
    };
    const follow = () => {
      state = composer.read(box.value.trim());
      draw();
    };
    box.before(panel);
    box.addEventListener("input", follow);
    follow();
  }
})();
