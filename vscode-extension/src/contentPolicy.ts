/** The report may run its own script and style, and load nothing at all. */
export function withPolicy(page: string, nonce: string): string {
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src 'nonce-${nonce}'`,
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
  const head = /<head>/i.exec(page);
  if (!head) throw new Error("The server's report has no head to put a security policy in.");
  const end = head.index + head[0].length;
  const meta = `<meta http-equiv="Content-Security-Policy" content="${policy}">`;
  return page.slice(0, end) + meta + page.slice(end);
}
