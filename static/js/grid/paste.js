"use strict";

// Placing a block from a spreadsheet. A block that does not fit is refused whole, never cut.
const GridPaste = (() => {
  class Refusal extends Error {}

  const isYear = (text) => /^(19|20)\d\d$/.test(GridText.latinDigits(text));

  function isName(text, words) {
    return /\p{L}/u.test(text) && !words.notationKeys.includes(text.toUpperCase()) && !Object.keys(GridText.readings(text)).length;
  }

  /** The years that head the block, if they do. An area of 2020 ha can look like a year. */
  function headingYears(block, hasNames, table, isTotal) {
    const [corner, ...rest] = hasNames ? block[0] : ["", ...block[0]];
    const years = rest.filter((text) => text && !isTotal(text));
    if (block.length < 2 || !years.length || !years.every(isYear)) return null;
    const numbers = years.map((text) => Number(GridText.latinDigits(text)));
    const isProvince = table.rows.some((row) => row.keys.includes(GridText.nameKey(corner)));
    return !isProvince && (numbers.length > 1 || table.years.includes(numbers[0])) ? rest : null;
  }

  /** For each column of the block, its column in the table, or null to leave it out. */
  function columnsFor(heading, width, start, table, words, skipped, isTotal) {
    if (!heading) {
      const room = table.years.length - start;
      if (width > room) throw new Refusal(GridText.fill(words.tooWide, { count: width, room }));
      return Array.from({ length: width }, (_none, offset) => start + offset);
    }
    return heading.map((year, index) => {
      if (isTotal(year)) return skipped.push(year) && null;
      const column = table.years.indexOf(Number(GridText.latinDigits(year)));
      if (column < 0) throw new Refusal(GridText.fill(words.badYear, { year }));
      if (heading.indexOf(year) !== index) throw new Refusal(GridText.fill(words.yearTwice, { year }));
      return column;
    });
  }

  function rowsByName(block, table, words, skipped, isTotal) {
    const seen = new Set();
    return block.flatMap(([name, ...values], index) => {
      if (!name && values.some(Boolean)) throw new Refusal(GridText.fill(words.noName, { row: index + 1 }));
      if (!name) return [];
      if (isTotal(name) && block.length > 1) return skipped.push(name) && [];
      const key = GridText.nameKey(name);
      const found = table.rows.filter((row) => row.keys.includes(key));
      if (found.length > 1) throw new Refusal(GridText.fill(words.whichRow, { name }));
      if (seen.has(found[0] ?? key)) throw new Refusal(GridText.fill(words.nameTwice, { name }));
      seen.add(found[0] ?? key);
      return [{ row: found[0], name, values }];
    });
  }

  function rowsByPosition(block, start, table, words) {
    const room = table.rows.length - start;
    if (!table.rows.length) throw new Refusal(words.needNames);
    if (block.length > room) throw new Refusal(GridText.fill(words.tooTall, { count: block.length, room }));
    return block.map((values, offset) => ({ row: table.rows[start + offset], values }));
  }

  /** Paste at a cell. Returns what to tell the user, and a function that takes it back. */
  function paste(block, cell, table, words) {
    const isTotal = (text) => words.totalKeys.includes(GridText.nameKey(text));
    const firsts = block.map((row) => row[0]).filter(Boolean);
    const hasNames = block[0].length > 1 && firsts.filter((text) => isName(text, words)).length * 2 > firsts.length;
    const heading = headingYears(block, hasNames, table, isTotal);
    const body = heading ? block.slice(1) : block;
    const width = Math.max(...body.map((row) => row.length)) - hasNames;
    const skipped = [];
    const columns = columnsFor(heading, width, cell ? table.years.indexOf(cell.year) : 0, table, words, skipped, isTotal);
    const targets = hasNames
      ? rowsByName(body, table, words, skipped, isTotal)
      : rowsByPosition(body, table.rows.indexOf(cell?.row), table, words);

    const added = [];
    const before = new Map();
    for (const { row: found, name, values } of targets) {
      const row = found ?? added[added.push(table.addRow({ name })) - 1];
      columns.forEach((column, index) => {
        if (column === null) return;
        const { input } = row.cells[column];
        before.set(input, input.value);
        input.value = values[index] ?? "";
        input.removeAttribute("aria-invalid");
      });
    }
    const notes = [
      GridText.fill(words.pasted, { count: before.size }),
      heading && words.byYear,
      hasNames && words.byName,
      added.length && GridText.fill(words.newProvinces, { names: added.map((row) => row.name).join(", ") }),
      skipped.length && GridText.fill(words.skipped, { names: skipped.join(", ") }),
    ];
    const undo = () => {
      for (const [input, value] of before) input.value = value;
      for (const row of added) table.removeRow(row);
    };
    return { notes: notes.filter(Boolean), undo };
  }

  return { paste, Refusal };
})();
