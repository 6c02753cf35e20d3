// Gathers the licences of the packages that are bundled into the extension, and our own.
import { readFileSync, readdirSync, writeFileSync } from "node:fs";

const { packages } = JSON.parse(readFileSync("package-lock.json", "utf8"));
const bundled = Object.keys(packages).filter((folder) => folder !== "" && !packages[folder].dev);
const notices = ["../..", ...bundled].map((folder) => {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  return `${folder.split("node_modules/")[1] ?? "EpiLang"}\n\n${readFileSync(`${folder}/${file}`, "utf8")}`;
});
writeFileSync("out/NOTICES.txt", notices.join("\n\n"));
