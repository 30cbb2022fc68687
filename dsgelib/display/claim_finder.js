// Filters the table of claims, and downloads the rows that are shown.
"use strict";
for (const finder of document.querySelectorAll(".dsge-finder")) {
  const form = finder.querySelector("form");
  if (!form.hidden) continue; // an earlier copy of this script has set it up
  const rows = [...finder.querySelectorAll("tbody tr")];
  const records = JSON.parse(finder.dataset.records);
  const columns = JSON.parse(finder.dataset.columns);
  const field = (record, name) => record[columns.indexOf(name)];

  const matches = (record) => {
    const text = record.join(" ").toLowerCase();
    const words = form.elements.words.value.toLowerCase().split(/\s+/);
    return (
      words.every((word) => text.includes(word)) &&
      [...form.querySelectorAll("select")].every(
        (menu) => !menu.value || field(record, menu.name) === menu.value,
      )
    );
  };

  const filter = () => {
    rows.forEach((row, k) => (row.hidden = !matches(records[k])));
    const count = rows.filter((row) => !row.hidden).length;
    form.querySelector("output").textContent = `${count} of ${rows.length} claims`;
  };

  const download = () => {
    const line = (cells) => cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(",");
    const lines = [columns, ...records.filter(matches)].map(line);
    // The byte-order mark makes Excel read the file as UTF-8.
    const file = new Blob(["\uFEFF", lines.join("\r\n"), "\r\n"], { type: "text/csv" });
    const link = document.createElement("a");
    link.href = URL.createObjectURL(file);
    link.download = "claims.csv";
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
  };

  form.addEventListener("input", filter);
  form.addEventListener("submit", (event) => event.preventDefault());
  form.querySelector("button").addEventListener("click", download);
  form.hidden = false;
  filter();
}
