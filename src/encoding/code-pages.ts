/**
 * Decodes text that is not Unicode: by the encoding that it declares, or else by the code page with the lowest
 * surprisal. General detectors need paragraphs, and source code often has only a few such words in a comment.
 */

interface CodePage {
  encoding: string;
  /** `latin` letters mix with ASCII ones, `alphabet` letters keep to words of their own, `ideographs` do either. */
  script: "latin" | "alphabet" | "ideographs";
  /** The characters that make up about half of what is not ASCII, in lower case. */
  frequent: string;
  /** The rest of its ordinary characters, and how many of them are in real use. */
  usual: [RegExp, number];
  /** The prior cost in bits, which is higher for a rarer code page. */
  prior: number;
}

const KANA = "ーのをにしるすはでてたいがとなれまかっこあくらもりうきさんンルストイッデクラリ、。";
const JAPANESE = {
  script: "ideographs",
  frequent: `${KANA}日本語設定数値名前合計表示処理取得文字用行`,
  usual: [/[\u3000-\u30ff\u4e00-\u9fff！-～]/, 1500],
} satisfies Partial<CodePage>;
const CHINESE = "，。：的一是不在有中文了用和名字值回返件行定置取出入可以要如果本分加法方表使到成否新除密你好";
const HAN: CodePage["usual"] = [/[\u3000-\u303f\u4e00-\u9fff！-～“”]/, 2500];
const CYRILLIC = { script: "alphabet", frequent: "оеаинтср", usual: [/[а-яёіїєў]/, 25] } satisfies Partial<CodePage>;
const CENTRAL = {
  script: "latin",
  frequent: "áéíóčěřšžłęąśż",
  usual: [/[ýůúňťďľćńźőűöüăîâşţđ]/, 20],
} satisfies Partial<CodePage>;

const WESTERN = "windows-1252";
const CODE_PAGES: CodePage[] = [
  { encoding: WESTERN, script: "latin", frequent: "éèàäöüáóíçãåø", usual: [/[ß-ïñ-öø-üœ¡¿£€§±²µ×]/, 30], prior: 0 },
  { encoding: "windows-1250", ...CENTRAL, prior: 4 },
  { encoding: "iso-8859-2", ...CENTRAL, prior: 6 },
  { encoding: "windows-1254", script: "latin", frequent: "ışğüç", usual: [/[öâi]/, 6], prior: 6 },
  { encoding: "windows-1251", ...CYRILLIC, prior: 2 },
  { encoding: "koi8-r", ...CYRILLIC, prior: 6 },
  { encoding: "ibm866", ...CYRILLIC, prior: 6 },
  { encoding: "windows-1253", script: "alphabet", frequent: "αοετινση", usual: [/[ά-ώ]/, 25], prior: 6 },
  { encoding: "windows-1255", script: "alphabet", frequent: "יוהלאתמר", usual: [/[א-ת]/, 20], prior: 6 },
  { encoding: "windows-1256", script: "alphabet", frequent: "اليمونرت", usual: [/[،-ۿ]/, 30], prior: 6 },
  { encoding: "shift_jis", ...JAPANESE, prior: 2 },
  { encoding: "euc-jp", ...JAPANESE, prior: 5 },
  {
    encoding: "gb18030",
    script: "ideographs",
    frequent: `${CHINESE}数为个时据户对计算单请输错误设获务类证码`,
    usual: HAN,
    prior: 2,
  },
  {
    encoding: "big5",
    script: "ideographs",
    frequent: `${CHINESE}數為個時資料對計算單請輸錯誤設檔案類證碼`,
    usual: HAN,
    prior: 4,
  },
  {
    encoding: "euc-kr",
    script: "ideographs",
    frequent: "이다는을를에의니하가한지로기사자리수정시서스있습합용입어인일고해대요세",
    usual: [/[가-힣]/, 700],
    prior: 3,
  },
];

/** The costs in bits of characters and character pairs that a code page's own lists do not cover. */
const BITS = { ascii: 5, punctuation: 7, rare: 18, implausible: 9, unlikely: 3 };
const PUNCTUATION = /[‘’“”„–—…•«»©®°\xa0]/;
const SAMPLE_BYTES = 1024;

/** Python, Ruby, Emacs and Vim comments, XML declarations, HTML's `meta` and CSS's `@charset`. */
const DECLARATION =
  /(?:^[ \t]{0,8}(?:#|\/[/*]|;|--|<\?xml).{0,80}?coding[:=] ?|<meta .{0,80}?charset=|^@charset )["']?([\w-]{2,20})/im;
const MAX_DECLARATION_OFFSET = 1024;
/** Maps the names that Python and Ruby use to those of the Encoding Standard. */
const ALIASES = new Map([
  ["latin-1", "latin1"],
  ["cp932", "shift_jis"],
  ["cp936", "gbk"],
  ["cp949", "euc-kr"],
  ["cp950", "big5"],
  ["mac-roman", "macintosh"],
]);

export function decodeLegacy(bytes: Buffer): string {
  const raw = bytes.toString("latin1");
  const declared = DECLARATION.exec(raw.slice(0, MAX_DECLARATION_OFFSET))?.[1]?.toLowerCase().replaceAll("_", "-");
  const byDeclaration = declared === undefined ? undefined : decodeAs(ALIASES.get(declared) ?? declared, bytes);
  return byDeclaration ?? decodeAs(guessEncoding(raw), bytes) ?? raw;
}

function guessEncoding(raw: string): string {
  // The second byte of a pair may be an ASCII letter, so whole words are sampled.
  const words = (raw.match(/[0-9@-~\x80-\xff]+/g) ?? []).filter((word) => /[\x80-\xff]/.test(word));
  const sample = Buffer.from(`${words.join(" ")} `.slice(0, SAMPLE_BYTES), "latin1");
  const surprisals = CODE_PAGES.map((page) => surprisalOf(decodeAs(page.encoding, sample), page));
  return CODE_PAGES[surprisals.indexOf(Math.min(...surprisals))]!.encoding;
}

function surprisalOf(text: string | undefined, page: CodePage): number {
  if (text === undefined) return Number.POSITIVE_INFINITY;
  let bits = page.prior;
  let previous = " ";
  for (const character of text) {
    bits += characterBits(character, page) + pairBits(previous, character, page);
    previous = character;
  }
  return bits;
}

function characterBits(character: string, { frequent, usual: [usual, usualCount] }: CodePage): number {
  if (character < "\x80") return BITS.ascii;
  const lower = character.toLowerCase();
  const casePenalty = lower === character ? 0 : 1;
  if (frequent.includes(lower)) return Math.log2(2 * frequent.length) + casePenalty;
  if (usual.test(lower)) return Math.log2(2 * usualCount) + casePenalty;
  return PUNCTUATION.test(character) ? BITS.punctuation : BITS.rare;
}

/** The wrong code page gives capitals inside words, words of two scripts, or words that are all accents. */
function pairBits(first: string, second: string, { script }: CodePage): number {
  const nonAscii = Number(first >= "\x80") + Number(second >= "\x80");
  if (nonAscii === 0 || !/^\p{L}{2}$/u.test(first + second)) return 0;
  const casePenalty = /^\p{Ll}\p{Lu}$/u.test(first + second) ? BITS.implausible : 0;
  if (script === "latin") return casePenalty + (nonAscii === 2 ? BITS.unlikely : 0);
  if (nonAscii === 2) return casePenalty;
  return script === "alphabet" ? BITS.implausible : BITS.unlikely * 2;
}

/** Returns undefined when the encoding is unknown or is a form of Unicode, which has already been ruled out. */
function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    const decoder = new TextDecoder(encoding);
    // Unless it streams, Node takes Windows-1252 for Latin-1 and loses the euro sign and curly quotes.
    return decoder.encoding.startsWith("utf") ? undefined : decoder.decode(bytes, { stream: true });
  } catch {
    return undefined;
  }
}
