/** Calls the portal's API as the signed-in person. */

export class ApiError extends Error {
  /** @param {number} status 0 if the server could not be reached. @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** The cookie is preferred to the page's copy, because signing in again in another tab replaces it. */
export function csrfToken() {
  const cookie = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/);
  return cookie?.[1] ?? document.querySelector("meta[name=csrf-token]")?.getAttribute("content") ?? "";
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/**
 * @param {string} method
 * @param {string} path Below /api/v1/.
 * @param {unknown} [body] Sent as JSON, unless it is FormData.
 * @returns {Promise<any>}
 */
export async function api(method, path, body) {
  const isForm = body instanceof FormData;
  let response, text;
  try {
    response = await fetch(`/api/v1/${path}`, {
      method,
      headers: { "X-CSRFToken": csrfToken(), ...(isForm ? {} : { "Content-Type": "application/json" }) },
      body: isForm ? body : JSON.stringify(body),
      signal: isForm ? null : AbortSignal.timeout(60_000),
    });
    text = await response.text();
  } catch {
    throw new ApiError(0, "The server cannot be reached. Check your connection and try again.");
  }
  const data = text && response.headers.get("Content-Type")?.includes("json") ? JSON.parse(text) : null;
  if (response.status === 401) throw new ApiError(401, "Your sign-in has ended. Sign in again.");
  if (!response.ok) throw new ApiError(response.status, data?.detail ?? `The server answered ${response.status}.`);
  return data;
}
