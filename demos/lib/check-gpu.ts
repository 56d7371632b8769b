// The benchmark page's panel that runs the reference cases.

/** `?cases=lines` runs only those with that in their name. */
const only = new URLSearchParams(location.search).get('cases') ?? '';

export function offerCheck(panel: Element): void {
  const [check, copy] = panel.querySelectorAll('button');
  const status = panel.querySelector('output')!;
  const report = panel.querySelector('pre')!;

  check.addEventListener('click', async () => {
    check.disabled = copy.disabled = report.hidden = true;
    status.textContent = 'Loading the cases…';
    try {
      const { checkReferenceCases } = await import('../../bench/reference-report.js');
      const { summary, text } = await checkReferenceCases(only, (done, total) => {
        status.textContent = `Case ${done + 1} of ${total}…`;
      });
      status.textContent = summary;
      report.textContent = text;
      copy.disabled = report.hidden = false;
    } catch (error) {
      status.textContent = (error as Error).message;
    }
    check.disabled = false;
  });

  copy.addEventListener('click', async () => {
    try {
      await navigator.clipboard.writeText(report.textContent!);
      status.textContent = 'Copied.';
    } catch {
      // A page without https has no clipboard, and any page may be denied it.
      getSelection()?.selectAllChildren(report);
      status.textContent = 'The report is selected. Copy it with your keyboard.';
    }
  });
}
