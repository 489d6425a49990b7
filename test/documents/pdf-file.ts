type Line = [size: number, text: string];

/** Returns a small PDF in Helvetica, from one list of lines per page. An empty text leaves a gap. */
export function pdfFile(pages: Line[][], { bookmarks = [] as [title: string, page: number][], trailer = "" } = {}) {
  const pageId = (page: number) => 5 + 2 * page;
  const markId = (mark: number) => pageId(pages.length) + mark;
  const objects = [
    "<< /Type /Catalog /Pages 2 0 R /Outlines 4 0 R >>",
    `<< /Type /Pages /Count ${pages.length} /Kids [${pages.map((_, page) => `${pageId(page)} 0 R`).join(" ")}] >>`,
    "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>",
    bookmarks.length > 0 ? `<< /First ${markId(0)} 0 R >>` : "<< >>",
    ...pages.flatMap((lines, page) => {
      const shown = lines.map(([size, text]) => `/F ${size} Tf 0 -${size * 1.2} Td (${text}) Tj`);
      const stream = `BT 50 750 Td ${shown.join(" ")} ET`;
      return [
        `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Resources << /Font << /F 3 0 R >> >> /Contents ${pageId(page) + 1} 0 R >>`,
        `<< /Length ${stream.length} >>\nstream\n${stream}\nendstream`,
      ];
    }),
    ...bookmarks.map(([title, page], mark) => {
      const next = mark + 1 < bookmarks.length ? `/Next ${markId(mark + 1)} 0 R` : "";
      return `<< /Title (${title}) /Parent 4 0 R /Dest [${pageId(page - 1)} 0 R /Fit] ${next} >>`;
    }),
  ];
  let file = "%PDF-1.4\n";
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  objects.forEach((object, at) => {
    table += `${String(file.length).padStart(10, "0")} 00000 n \n`;
    file += `${at + 1} 0 obj\n${object}\nendobj\n`;
  });
  const end = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R ${trailer} >>\nstartxref\n${file.length}\n%%EOF\n`;
  return Buffer.from(file + table + end, "latin1");
}
