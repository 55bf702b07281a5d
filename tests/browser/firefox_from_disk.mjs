// Opens lesson 1 from a disk in Firefox, pictures its first prime, answers a question and saves that.
// Then it takes each panel's first slider to an end.
// Usage: node firefox_from_disk.mjs FIREFOX URL FOLDER. It writes into FOLDER, and prints what it read.

import { readdirSync } from "node:fs";
import puppeteer from "puppeteer-core";

const [executablePath, url, folder] = process.argv.slice(2);
const browser = await puppeteer.launch({
  browser: "firefox",
  executablePath,
  defaultViewport: { width: 1366, height: 768, deviceScaleFactor: 3 },
  extraPrefsFirefox: {
    "app.update.enabled": false,
    "toolkit.telemetry.enabled": false,
    "network.dns.disabled": true,
    "browser.download.folderList": 2,
    "browser.download.dir": folder,
    // The driver's own setting would let all files share an origin, as no reader's Firefox does.
    "security.fileuri.strict_origin_policy": true,
  },
});
try {
  const page = await browser.newPage();
  await page.goto(url);
  await page.click(".show-all input");
  await page.evaluate("document.fonts.ready.then(() => true)");
  const derivative = await page.$(".displayed msubsup:has(.prime)");
  await derivative.evaluate((each) => each.firstChild.setAttribute("style", "visibility: hidden"));
  await derivative.screenshot({ path: `${folder}/prime.png` });

  await page.click(".dl-options button");
  await page.click(".contents summary");
  const menu = await page.$$eval(".kept p:not([hidden])", (all) => all.map((each) => each.textContent).join(" "));
  await page.type("[name=learner]", "Ada\n");
  const isSaved = () => readdirSync(folder).some((name) => name.endsWith(".json")) && readdirSync(folder).length === 2;
  for (let tries = 0; tries < 100 && !isSaved(); tries++) await new Promise((resume) => setTimeout(resume, 100));
  const status = await page.$eval("#answers-status", (each) => each.textContent);

  await page.waitForFunction("!document.querySelector('[data-waiting-cell]')", { timeout: 90_000 });
  const moves = [];
  for (const panel of await page.$$(".dl-panel")) {
    const slider = await panel.$(".dl-console > .dl-controls [type=range]:enabled");
    const isAtEnd = await slider.evaluate((each) => each.value === each.max);
    await slider.press(isAtEnd ? "Home" : "End");
    await page.waitForFunction("!document.querySelector('[data-waiting]')");
    const name = await slider.evaluate((each) => each.closest("[data-name]").dataset.name);
    moves.push({ name, end: isAtEnd ? "low" : "high", sentence: await panel.$eval(".dl-sentence", (each) => each.textContent) });
  }
  console.log(JSON.stringify({ menu, status, moves }));
} finally {
  await browser.close();
}
