// The page that checks a certificate with no signal. Its words are all in its HTML.
import { DAY_MS, check, codeIn } from "./codes.js";
import { downloadList, keptList } from "./list.js";
import { textFromCamera, textInPhoto } from "./scanning.js";

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
const CLOCK_TOLERANCE_MS = 10 * MINUTE_MS;
const part = (id) => document.getElementById(id);
const site = part("offline").dataset;
// The site's English is British, and so are its dates.
const language = document.documentElement.lang.replace(/^en$/, "en-GB");

let list = null;
let scanned = null;
let camera = null;

function showDay(day) {
  return new Date(day * DAY_MS).toLocaleDateString(language, { dateStyle: "medium", timeZone: "UTC" });
}

function showPeriod({ firstDay, lastDay, minute }) {
  const hour = minute === null ? "" : `, ${new Date(minute * MINUTE_MS).toISOString().slice(11, 16)}`;
  return lastDay === null ? "" : `${showDay(firstDay)}${hour} – ${showDay(lastDay)}`;
}

function showAge(age) {
  const [unit, length] = age >= 2 * DAY_MS ? ["day", DAY_MS] : age >= HOUR_MS ? ["hour", HOUR_MS] : ["minute", MINUTE_MS];
  return new Intl.RelativeTimeFormat(language).format(-Math.floor(Math.max(age, 0) / length), unit);
}

function drawList() {
  part("list-missing").hidden = list !== null;
  part("list-age").hidden = list === null;
  if (!list) return;
  const age = Date.now() - list.madeAt;
  const moment = list.madeAt.toLocaleString(language, { dateStyle: "medium", timeStyle: "short" });
  part("age").textContent = `${showAge(age)} (${moment})`;
  part("list-age").classList.toggle("warn", age > DAY_MS);
  part("wrong-clock").hidden = age > -CLOCK_TOLERANCE_MS;
}

function drawResult(verdict, facts = null, code = null) {
  for (const notice of document.querySelectorAll("[data-verdict]")) notice.hidden = notice.dataset.verdict !== verdict;
  const shown = facts ? { ...facts, period: showPeriod(facts) } : {};
  for (const value of document.querySelectorAll("[data-fact]")) {
    value.textContent = shown[value.dataset.fact] ?? "";
    value.hidden = value.previousElementSibling.hidden = !value.textContent;
  }
  part("demo").hidden = !facts?.isDemo;
  // Always this site's address, whichever one the code names.
  part("in-register").href = code ? `${site.verify}${code}/` : site.verify;
  part("in-register").hidden = !code;
  part("result").hidden = false;
  drawList();
}

async function checkScanned() {
  const text = scanned;
  const { verdict, facts } = await check(text, list).catch(() => ({ verdict: "failed" }));
  if (text === scanned) drawResult(verdict, facts, codeIn(text));
}

async function show(text) {
  scanned = text;
  if (text) await checkScanned();
  else drawResult("unreadable");
  part("result").focus();
}

// The last vehicle's answer must never pass for the next one's.
function forgetResult() {
  scanned = null;
  part("result").hidden = true;
  history.replaceState(null, "", site.page);
}

async function scanWithCamera() {
  forgetResult();
  camera = new AbortController();
  part("no-camera").hidden = true;
  part("viewfinder").hidden = false;
  part("scan").hidden = true;
  const text = await textFromCamera(part("video"), camera.signal).catch(() => {
    part("no-camera").hidden = false;
  });
  part("viewfinder").hidden = true;
  part("scan").hidden = false;
  if (text) await show(text);
}

async function scanPhoto({ target }) {
  const [file] = target.files;
  if (!file) return;
  camera?.abort();
  forgetResult();
  const text = await textInPhoto(file);
  target.value = "";
  await show(text);
}

async function updateList() {
  part("update").disabled = true;
  const fresh = await downloadList(site.list).catch(() => null);
  part("update").disabled = false;
  part("not-updated").hidden = fresh !== null;
  list = fresh ?? list;
  drawList();
  if (fresh && scanned) await checkScanned();
}

function updateListIfOld() {
  const isOld = !list || Math.abs(Date.now() - list.madeAt) > HOUR_MS;
  return isOld && !part("update").disabled ? updateList() : null;
}

async function keepPage() {
  const registration = (await navigator.serviceWorker.getRegistration()) ?? (await navigator.serviceWorker.register(site.worker));
  const installing = registration.active ? null : registration.installing ?? registration.waiting;
  await new Promise((resolve, reject) => {
    if (registration.active) resolve();
    else if (!installing) reject();
    installing?.addEventListener("statechange", () => {
      if (installing.state === "activated") resolve();
      if (installing.state === "redundant") reject();
    });
  });
}

async function start() {
  part("unsupported").hidden = true;
  part("offline").hidden = false;
  part("scan").addEventListener("click", scanWithCamera);
  part("stop").addEventListener("click", () => camera.abort());
  part("photo").addEventListener("change", scanPhoto);
  part("update").addEventListener("click", updateList);
  const pageIsKept = keepPage().then(() => true, () => false);
  list = await keptList(site.list).catch(() => null);
  drawList();
  setInterval(drawList, MINUTE_MS);
  addEventListener("online", updateListIfOld);
  document.addEventListener("visibilitychange", () => (document.hidden ? camera?.abort() : updateListIfOld()));
  // With no signal, the phone's own camera opens this page at a certificate's address.
  const checkAddress = () => codeIn(location.href) && show(location.href);
  addEventListener("hashchange", checkAddress);
  await checkAddress();
  await updateListIfOld();
  const isKept = await pageIsKept;
  part("not-kept").hidden = isKept;
  part("ready").hidden = !isKept;
}

if ("serviceWorker" in navigator && crypto.subtle) start();
