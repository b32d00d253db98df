"use strict";

// On a slow line people press a button twice. The second press must not save a second time.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.method !== "post" || "ownSubmit" in form.dataset) return;
  if (form.getAttribute("aria-busy")) return event.preventDefault();
  form.setAttribute("aria-busy", "true");
  const spinner = document.createElement("span");
  spinner.className = "spinner-border spinner-border-sm ms-2";
  event.submitter?.append(spinner);
  const release = () => {
    form.removeAttribute("aria-busy");
    spinner.remove();
  };
  window.addEventListener("pageshow", release, { once: true });
  setTimeout(release, 60000);
});

document.querySelector(".is-invalid")?.focus();
