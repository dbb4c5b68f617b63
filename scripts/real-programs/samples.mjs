// The files that ExifTool is tried on: a.jpg, a.png, a.pdf and a.elf.
import { spawnSync } from "node:child_process";
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { crc32, deflateSync } from "node:zlib";

function pngChunk(type, data) {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

function pdf(objects) {
  let text = "%PDF-1.4\n";
  let table = "";
  for (const [index, object] of objects.entries()) {
    table += `${String(text.length).padStart(10, "0")} 00000 n \n`;
    text += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const size = objects.length + 1;
  return `${text}xref\n0 ${size}\n0000000000 65535 f \n${table}trailer\n<< /Size ${size} /Root 1 0 R /Info 4 0 R >>\nstartxref\n${text.length}\n%%EOF\n`;
}

/** One grey pixel in each format, with tags that perl's ExifTool adds. */
export function writeSamples(cwd) {
  const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
  const huffman = (kind) => `ffc4 0014 ${kind} 01${"00".repeat(16)}`;
  writeFileSync(
    join(cwd, "a.jpg"),
    hex(
      `ffd8 ffdb 0043 00${"01".repeat(64)} ffc0 000b 08 0001 0001 01 011100 ${huffman("00")} ${huffman("10")} ffda 0008 01 0100 003f00 3f ffd9`,
    ),
  );
  const chunks = [
    pngChunk("IHDR", hex("00000001 00000001 08 00 000000")),
    pngChunk("IDAT", deflateSync(hex("0080"))),
    pngChunk("IEND", hex("")),
  ];
  writeFileSync(join(cwd, "a.png"), Buffer.concat([hex("89504e470d0a1a0a"), ...chunks]));
  const pages = [
    "<< /Type /Catalog /Pages 2 0 R >>",
    "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
    "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 9 9] >>",
  ];
  writeFileSync(join(cwd, "a.pdf"), pdf([...pages, "<< /Title (One page) /CreationDate (D:20010203040506Z) >>"]));
  copyFileSync("/usr/bin/true", join(cwd, "a.elf"));
  const tags = [
    "-Make=Acme",
    "-ExposureTime=1/250",
    "-GPSLatitude=51.5",
    "-GPSLatitudeRef=N",
    "-XMP:Title=Grün",
    "-Keywords=one",
  ];
  spawnSync("perl", ["/usr/bin/exiftool", "-overwrite_original", ...tags, "a.jpg", "a.png"], { cwd });
}
