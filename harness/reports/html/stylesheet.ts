export const STYLESHEET = `
body { font: 15px/1.5 system-ui, sans-serif; color: #1f2328; background: #fff; }
body { margin: 0 auto; max-width: 1360px; padding: 16px 28px 48px; }
h1 { font-size: 24px; margin: 12px 0; }
h2 { font-size: 19px; margin: 0 0 8px; overflow-wrap: anywhere; }
h3 { font-size: 15px; margin: 18px 0 4px; }
p, ul { margin: 8px 0; overflow-wrap: anywhere; }
a { color: #0550ae; }
section { border-top: 1px solid #d0d7de; margin-top: 24px; padding-top: 18px; }
code, pre { font: 13px/1.5 ui-monospace, Menlo, Consolas, monospace; overflow-wrap: anywhere; }
pre { background: #f6f8fa; border-radius: 6px; margin: 6px 0; padding: 8px 12px; white-space: pre-wrap; }
pre.command { user-select: all; }
table { border-collapse: collapse; margin: 8px 0; }
th, td { border-bottom: 1px solid #e4e8ec; padding: 4px 20px 4px 0; text-align: left; vertical-align: baseline; }
th { color: #59636e; font-size: 13px; font-weight: 600; }
td:first-child { overflow-wrap: anywhere; min-width: 7em; }
.number { font-variant-numeric: tabular-nums; text-align: right; white-space: nowrap; }
.verdict { border-radius: 4px; color: #fff; font-size: 85%; font-weight: 600; padding: 2px 8px; }
.verdict.match { background: #1a7f37; }
.verdict.mismatch { background: #cf222e; }
.verdict.error { background: #9a6700; }
.extent, figcaption { color: #59636e; font-size: 14px; font-weight: normal; }
.cause { background: #fff8c5; border-left: 4px solid #d4a72c; padding: 6px 12px; }
.caution { color: #9a6700; }
figure { margin: 12px 0; }
.scroll { overflow-x: auto; }
svg.WaveDrom text { font: 10pt ui-monospace, Menlo, Consolas, monospace; }
meter { width: 160px; }
summary { cursor: pointer; }
`;
