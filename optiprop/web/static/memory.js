/** What this tab keeps over a reload. No other tab shares it. */

/** @template Kept @param {string} name @param {Kept} otherwise @returns {Kept} */
export function recall(name, otherwise) {
  const text = sessionStorage.getItem(`optiprop.${name}`);
  return text === null ? otherwise : JSON.parse(text);
}

/** @param {string} name @param {unknown} value @returns {boolean} Whether the browser had room for it. */
export function remember(name, value) {
  try {
    sessionStorage.setItem(`optiprop.${name}`, JSON.stringify(value));
    return true;
  } catch {
    sessionStorage.removeItem(`optiprop.${name}`);
    return false;
  }
}
