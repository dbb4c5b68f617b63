import { tags } from "./Metadata.pm?worker";

const [input, status, table] = ["input", "output", "table"].map((name) => document.querySelector(name));

input.addEventListener("change", async () => {
  const [file] = input.files;
  table.replaceChildren();
  if (!file) return;
  status.value = `Reading ${file.name}`;
  try {
    const found = await tags(new Uint8Array(await file.arrayBuffer()));
    for (const name of Object.keys(found).sort()) {
      const row = table.insertRow();
      for (const text of [name, found[name]]) row.insertCell().textContent = text;
    }
    status.value = `${table.rows.length} tags`;
  } catch (error) {
    status.value = error.message;
  }
});
