/** Keeps the parts of a page marked `data-live` current, for as long as one of them holds a `data-busy` element. */

const POLL_MS = 700;
let timer = 0;
let latest = 0;

/**
 * Fetches the page again, from the address in `data-busy` if it has one, and swaps those parts in.
 * The document then gets a `refreshed` event.
 */
export async function refresh() {
  const turn = ++latest;
  clearTimeout(timer);
  try {
    const named = document.querySelector("[data-live] [data-busy]")?.getAttribute("data-busy");
    const response = await fetch(named || location.href, { headers: { "X-Refresh": "1" } });
    const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
    if (turn !== latest) return;
    if (response.redirected) return location.reload();
    for (const part of document.querySelectorAll("[data-live]")) {
      const replacement = fresh.getElementById(part.id);
      if (replacement && replacement.innerHTML !== part.innerHTML) part.replaceChildren(...replacement.childNodes);
    }
    document.dispatchEvent(new Event("refreshed"));
  } catch {
    // The connection dropped; the next poll tries again.
  }
  if (turn === latest) pollWhileBusy();
}

export function pollWhileBusy() {
  if (document.querySelector("[data-live] [data-busy]")) timer = window.setTimeout(refresh, POLL_MS);
}
