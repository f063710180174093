#!/usr/bin/env bash
# Remakes reports/comparison.html, .md and .png. Needs Chromium.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../../reports"
../build/rngauge compare --report comparison.html --report comparison.md

# The picture is of the page with all but three of its sections hidden.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cat comparison.html - >"$work/page.html" <<'PAGE'
<script>
let isShown = false;
for (const each of document.body.children) {
  if (each.tagName === "H2") isShown = /^(Pairs|Triples|The planes)/.test(each.textContent);
  if (!isShown) each.style.display = "none";
}
</script>
PAGE
as_root=()
if (($(id -u) == 0)); then as_root=(--no-sandbox); fi
chromium --headless "${as_root[@]}" --disable-gpu --disable-quic --no-first-run --disable-background-networking \
  --disable-component-update --disable-sync --user-data-dir="$work/profile" --hide-scrollbars \
  --window-size=1376,1210 --screenshot=comparison.png "file://$work/page.html" 2>/dev/null
