// Makes vendor/ again from the versions in package.json. Run it with `make vendor`.
import { copyFileSync, readFileSync } from "node:fs";
import { buildSync } from "esbuild";

const vendor = "tools/viewer/vendor";
const names = (file, pattern) => [...readFileSync(file, "utf8").matchAll(pattern)].map((m) => m[1]);
const orbit = "node_modules/three/examples/jsm/controls/OrbitControls.js";
const usedOfThree = new Set([
  ...names("tools/viewer/page/scene.js", /THREE\.(\w+)/g),
  ...names(orbit, /import {([^}]+)} from 'three'/g)[0].match(/\w+/g),
]);
const libraries = {
  three: `export { ${[...usedOfThree].sort()} } from "three";`,
  orbit: `export { OrbitControls } from "./${orbit}";`,
  uplot: `export { default } from "uplot";`,
  elk: `export { default } from "elkjs/lib/elk.bundled.js";`,
};
for (const [name, contents] of Object.entries(libraries)) {
  const owner = { orbit: "three", elk: "elkjs" }[name] ?? name;
  const { version, license } = JSON.parse(readFileSync(`node_modules/${owner}/package.json`));
  const text = `node_modules/${owner}/LICENSE${owner === "elkjs" ? ".md" : ""}`;
  buildSync({
    stdin: { contents, resolveDir: "." },
    bundle: true,
    minify: true,
    format: "esm",
    external: name === "orbit" ? ["three"] : [],
    banner: { js: `// From ${owner} ${version}, under ${license}. It is not Tickwire's code.` },
    outfile: `${vendor}/${name}.js`,
  });
  copyFileSync(text, `${vendor}/${owner}.LICENSE`);
}
copyFileSync("node_modules/uplot/dist/uPlot.min.css", `${vendor}/uplot.css`);
