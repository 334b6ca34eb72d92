/** Talks to the server, and shows when it is busy or gone. */

/** @import { Notice, Start } from "./types.js" */
import { byId } from "./dom.js";
import { recall, remember } from "./memory.js";

const PATIENCE_MS = 400;
const NO_SERVER = "The server does not answer. Start optiprop serve again, and open its address in this tab.";
let waiting = 0;
let isWatching = false;

/** The token comes in the address, and leaves it at once so that no bookmark holds it. */
export function takeToken() {
  const token = new URLSearchParams(location.hash.slice(1)).get("token");
  if (token) remember("token", token);
  history.replaceState(null, "", location.pathname);
}

/** @param {string} cause */
function showConnection(cause) {
  byId("connection").hidden = !cause;
  byId("connection").textContent = cause && `${cause} Your work stays in this tab.`;
}

/** @param {string} route @param {BodyInit} body @param {Record<string, string>} headers */
async function send(route, body, headers) {
  const all = { "X-Optiprop-Token": recall("token", ""), ...headers };
  try {
    const response = await fetch(`/api/${route}`, { method: "POST", body, headers: all });
    showConnection(response.status === 403 ? "Open the address that optiprop serve printed, with its token." : "");
    return response;
  } catch {
    showConnection(NO_SERVER);
    return Response.json({ problems: [{ key: null, text: "The server does not answer." }] }, { status: 503 });
  }
}

/** @param {string} route @param {object} body */
export function post(route, body) {
  return send(route, JSON.stringify(body), { "Content-Type": "application/json" });
}

async function watchServer() {
  if (isWatching) return;
  isWatching = true;
  while (waiting) {
    const { isCompiling } = await (await post("status", {})).json();
    if (waiting) byId("busy").textContent = isCompiling ? COMPILING : "Computing…";
    await new Promise((resume) => setTimeout(resume, PATIENCE_MS));
  }
  isWatching = false;
}

export const COMPILING = "Compiling for this computer. This takes up to a minute, and only the first time.";

/**
 * The server's answer, or `problems` in its place.
 * @template Reply
 * @param {string} route @param {object} body
 * @returns {Promise<Reply & {problems?: Notice[]}>}
 */
export async function ask(route, body) {
  const impatience = setTimeout(watchServer, PATIENCE_MS);
  waiting += 1;
  try {
    return await (await post(route, body)).json();
  } finally {
    clearTimeout(impatience);
    waiting -= 1;
    if (!waiting) byId("busy").textContent = "";
  }
}

/** @param {File} file @param {Start} start @returns {Promise<{name?: string, problems?: Notice[]}>} */
export async function upload(file, start) {
  if (file.size > start.mostUpload) {
    const text = `${file.name} is above the limit of ${start.mostUpload / 1e6} MB for an upload.`;
    return { problems: [{ key: null, text }] };
  }
  const headers = { "Content-Type": "application/octet-stream", "X-File-Name": encodeURIComponent(file.name) };
  return (await send("upload", file, headers)).json();
}

/**
 * Runs the work one at a time. Calls that come meanwhile lead to one more run, with the latest inputs.
 * @param {() => Promise<void>} work
 */
export function oneAtATime(work) {
  let isRunning = false;
  let isWanted = false;
  return async () => {
    isWanted = true;
    if (isRunning) return;
    isRunning = true;
    try {
      while (isWanted) {
        isWanted = false;
        await work();
      }
    } finally {
      isRunning = false;
    }
  };
}
