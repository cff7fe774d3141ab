/* global document */
import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import t from 'tap';
import { writeReport } from '../../dist/report/html/write.js';
import { folderWith } from '../support.js';
import { ODD, oddScenario, resultsFolder, sweepOf, validationOf } from './samples.js';

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
  .find((file) => existsSync(file));
const isRequired = process.env.JOCAD_REQUIRE_PROGRAMS === '1';
const skip = !executablePath && !isRequired && 'chromium is not installed';

const PHONE = 375;
const DESKTOP = 1280;

/** Runs in the page: what sticks out of it or of a chart, and text that is too small to read. */
function layoutFaults() {
  const { scrollWidth, clientWidth } = document.documentElement;
  const faults = scrollWidth > clientWidth ? [`the page is ${scrollWidth} px wide`] : [];
  for (const text of document.querySelectorAll('svg text')) {
    const [box, frame] = [text, text.ownerSVGElement].map((each) => each.getBoundingClientRect());
    if (box.width === 0) continue;
    const beyond = Math.max(
      frame.left - box.left,
      box.right - frame.right,
      frame.top - box.top,
      box.bottom - frame.bottom,
    );
    if (beyond > 1) faults.push(`cut off: ${text.textContent}`);
    if (frame.width < 0.85 * text.ownerSVGElement.viewBox.baseVal.width)
      faults.push(`shrunk: ${text.textContent}`);
  }
  return faults;
}

t.test('reports in Chromium', { skip }, async (t) => {
  if (!executablePath) return t.fail('chromium is required, but it is not on the PATH');
  const { chromium } = await import('playwright-core');
  const browser = await chromium.launch({ executablePath });
  t.teardown(() => browser.close());
  const page = await browser.newPage();
  const events = [];
  page.on('console', (message) => events.push(`console: ${message.text()}`));
  page.on('pageerror', (error) => events.push(`error: ${error.message}`));
  page.on('request', (request) => request.isNavigationRequest() || events.push(request.url()));
  const open = (...path) => page.goto(pathToFileURL(join(...path)).href);

  const written = async (results) => {
    const folder = folderWith(t);
    await writeReport(folder, results);
    return folder;
  };
  const twelve = [ODD.policy, ODD.long, ...'abcdefghij'];
  const swept = {
    'topology.storage': [1e8, 1e9, 1e10],
    [ODD.long]: [
      [ODD.node, null],
      ['b', null],
    ],
  };
  const nodes = Array.from({ length: 1000 }, (_, index) => `n${index}`);
  const folders = {
    run: resultsFolder(t, 'run', oddScenario),
    solve: resultsFolder(t, 'solve', oddScenario),
    sweep: await written(sweepOf(swept, twelve, (policy, bytes) => (1e9 * (1 + policy)) / bytes)),
    validation: await written(validationOf([ODD.policy, ODD.long], [ODD.node, ODD.long])),
    'validation of 1,000 nodes': await written(validationOf(['a', 'b'], nodes)),
  };

  for (const [kind, folder] of Object.entries(folders)) {
    await open(folder, 'report.html');
    await page.$$eval('details', (all) => all.forEach((details) => (details.open = true)));
    for (const width of [PHONE, DESKTOP]) {
      await page.setViewportSize({ width, height: 800 });
      await page.waitForFunction(() => {
        const map = document.querySelector('#map svg');
        return !map || Math.abs(map.viewBox.baseVal.width - map.clientWidth) <= 1;
      });
      t.same(await page.evaluate(layoutFaults), [], `${kind} at ${width} px`);
    }
    t.equal(await page.locator('img, b').count(), 0, 'no id became an element');
  }

  await t.test('the map follows its controls', async (t) => {
    await open(folders.run, 'report.html');
    const shown = (selector) => page.locator(`#map ${selector}`).allTextContents();
    const backhaul = async () => (await shown('svg text'))[0];
    await page.locator('#map [data-node="1"]').click();
    t.equal(await page.inputValue('[name=node]'), ODD.node);
    t.same((await shown('dd')).slice(0, 2), ['1 content, 100% of 1 MB', ODD.content]);
    t.equal(await backhaul(), 'origin, backhaul 0%');

    // Without a cache, each request keeps the backhaul busy for 1 s of a window of 100 s.
    await page.selectOption('[name=policy]', { index: 1 });
    await page.locator('[name=time]').press('Home');
    t.same([await shown('output'), await backhaul()], [['1.67\u00a0min'], 'origin, backhaul 10%']);
    t.same((await shown('dd')).slice(0, 2), ['0 contents, 0% of 1 MB', `bs → ${ODD.node}: 10%`]);
    await page.locator('[name=time]').press('ArrowRight');
    t.same([await shown('output'), await backhaul()], [['3.33\u00a0min'], 'origin, backhaul 1%']);
    t.equal(await page.title(), `${ODD.title} · jocad`, 'no id ran as a script');
  });

  for (const chart of readdirSync(join(folders.run, 'charts'))) {
    await open(folders.run, 'charts', chart);
    t.equal(await page.evaluate(() => document.documentElement.localName), 'svg', chart);
    t.same(await page.evaluate(layoutFaults), [], 'with all its text inside');
  }
  t.same(events, [], 'no console messages, errors or requests');
});
