import { slugify } from "../lib/Text/Slug.pm";

const input = document.querySelector("input") as HTMLInputElement;
const output = document.querySelector("output") as HTMLOutputElement;

function update(): void {
  output.value = `/posts/${slugify(input.value)}`;
}

input.addEventListener("input", update);
update();
