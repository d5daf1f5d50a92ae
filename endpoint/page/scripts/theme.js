// Light or dark: the system's choice, until the reader makes another.

const KEY = "eremite-theme";
const system = matchMedia("(prefers-color-scheme: dark)");
const toggle = document.getElementById("theme");
const root = document.documentElement;

/** A browser may refuse storage. The choice then lasts as long as the page. */
function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}

function isDark() {
  return root.dataset.theme ? root.dataset.theme === "dark" : system.matches;
}

function apply(theme) {
  root.dataset.theme = theme ?? "";
  toggle.setAttribute("aria-pressed", isDark());
}

export function startTheme() {
  apply(withStorage((storage) => storage.getItem(KEY)));
  system.addEventListener("change", () => apply(root.dataset.theme));
  toggle.addEventListener("click", () => {
    const other = isDark() ? "light" : "dark";
    const theme = (other === "dark") === system.matches ? "" : other;
    withStorage((storage) => storage.setItem(KEY, theme));
    apply(theme);
  });
}
