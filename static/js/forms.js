"use strict";

let isPolling = false;

/** While the next page is being made, this one shows how far the work has come. */
async function showProgress() {
  if (isPolling) return;
  isPolling = true;
  const box = document.getElementById("progress");
  const state = await fetch(box.dataset.address).then((response) => response.json()).catch(() => ({}));
  const [words, bar] = box.children;
  words.textContent = state.stage ?? box.dataset.waiting;
  if (state.total) bar.value = state.done / state.total;
  else bar.removeAttribute("value");
  box.hidden = isPolling = false;
}

// On a slow line people press a button twice. The second press must not save a second time.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.method !== "post" || "ownSubmit" in form.dataset) return;
  if (form.getAttribute("aria-busy")) return event.preventDefault();
  form.setAttribute("aria-busy", "true");
  const spinner = document.createElement("span");
  spinner.className = "spinner-border spinner-border-sm ms-2";
  event.submitter?.append(spinner);
  const polling = setInterval(showProgress, 700);
  const release = () => {
    form.removeAttribute("aria-busy");
    spinner.remove();
    clearInterval(polling);
    document.getElementById("progress").hidden = true;
  };
  window.addEventListener("pageshow", release, { once: true });
  // The user may have stopped the page. A second press is allowed again after a while.
  setTimeout(() => form.removeAttribute("aria-busy"), 60000);
});

document.querySelector(".is-invalid")?.focus();

// A finding starts from the page's heading, and from any value that the reviewer has selected.
document.getElementById("raise")?.addEventListener("click", ({ currentTarget: link }) => {
  const parts = [document.querySelector("h1")?.textContent, String(getSelection())];
  const address = new URL(link.href);
  address.searchParams.set("subject", parts.filter(Boolean).join(": ").trim().slice(0, 300));
  link.href = address;
});
