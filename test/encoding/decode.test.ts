import fc from "fast-check";
import { expect, it } from "vitest";
import { decodeText, isBinary } from "../../src/encoding/decode.ts";

const TEXT = "def größe():\n    return '𝒳 😀'\n";
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const utf32 = (text: string) => Buffer.from(Uint32Array.from([...text], (letter) => letter.codePointAt(0)!).buffer);

it.each([
  ["UTF-8 with a BOM", Buffer.from(`\ufeff${TEXT}`)],
  ["CRLF", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
  ["CR", Buffer.from(TEXT.replaceAll("\n", "\r"))],
  ["UTF-16 LE", utf16(`\ufeff${TEXT}`)],
  ["UTF-16 BE", utf16(`\ufeff${TEXT}`).swap16()],
  ["UTF-16 LE with no BOM", utf16(TEXT)],
  ["UTF-16 BE with no BOM", utf16(TEXT).swap16()],
  ["UTF-32 LE", utf32(`\ufeff${TEXT}`)],
  ["UTF-32 BE with no BOM", utf32(TEXT).swap32()],
])("reads %s", (_, bytes) => {
  expect(isBinary(bytes)).toBe(false);
  expect(decodeText(bytes)).toBe(TEXT);
});

it.each([
  ["cp1252", "# Prix en €, déjà réglé", "23205072697820656e20802c2064e96ae02072e9676ce9"],
  ["cp1252", "// Größe ändern", "2f2f204772f6df6520e46e6465726e"],
  ["cp1250", "# Příliš žluťoučký kůň", "232050f8ed6c699a209e6c759d6f75e86bfd206bf9f2"],
  ["iso8859_2", "# Zażółć gęślą jaźń", "23205a61bff3b3e62067eab66cb1206a61bcf1"],
  ["cp1254", "# Kullanıcı girişi", "23204b756c6c616efd63fd2067697269fe69"],
  ["cp1251", "# Проверка пароля", "2320cff0eee2e5f0eae020efe0f0eeebff"],
  ["koi8_r", "# Проверка пароля", "2320f0d2cfd7c5d2cbc120d0c1d2cfccd1"],
  ["cp866", "# Проверка пароля", "23208fe0aea2a5e0aaa020afa0e0aeabef"],
  ["cp1253", "# Επιστρέφει το όνομα του χρήστη", "2320c5f0e9f3f4f1ddf6e5e920f4ef20fcedefece120f4eff520f7f1def3f4e7"],
  ["cp1255", "# בדיקת משתמש", "2320e1e3e9f7fa20eef9faeef9"],
  ["cp1256", "# تسجيل الدخول", "2320cad3ccede120c7e1cfcee6e1"],
  ["shift_jis", "// 合計を表示する", "2f2f208d878c7682f0955c8ea682b782e9"],
  ["euc_jp", "// 合計を表示する", "2f2f20b9e7b7d7a4f2c9bdbca8a4b9a4eb"],
  ["gbk", "// 计算用户的总数", "2f2f20bcc6cbe3d3c3bba7b5c4d7dccafd"],
  ["big5", "// 計算檔案的總數", "2f2f20ad70bae2c0c9aed7aabac160bcc6"],
  ["euc_kr", "// 사용자를 확인합니다", "2f2f20bbe7bfebc0dab8a620c8aec0cec7d5b4cfb4d9"],
  ["mac_roman", "# coding: mac-roman é", "2320636f64696e673a206d61632d726f6d616e208e"],
])("recognises %s from one comment: %s", (_, text, hex) => {
  expect(decodeText(Buffer.from(hex, "hex"))).toBe(text);
});

it("loses only the stray byte in UTF-8", () => {
  expect(decodeText(Buffer.concat([Buffer.from(TEXT), Buffer.of(0xe9)]))).toBe(`${TEXT}\ufffd`);
});

it("tells binary data from source with a NUL in a string", () => {
  expect(isBinary(Buffer.from(`${TEXT.repeat(9)}separator = '\0'`))).toBe(false);
  expect(isBinary(Buffer.alloc(64))).toBe(true);
  expect(isBinary(Buffer.from(Uint16Array.from({ length: 200 }, (_, at) => at).buffer))).toBe(true);
});

it("keeps every line, whatever bytes it holds", () => {
  const line = fc.uint8Array({ min: 32, maxLength: 12 });
  const property = fc.property(fc.array(line, { minLength: 1 }), (lines) => {
    const bytes = Buffer.concat(lines.flatMap((bytes) => [Buffer.from("#"), bytes, Buffer.from("\n")]));
    expect(decodeText(bytes).split("\n")).toHaveLength(lines.length + 1);
  });
  fc.assert(property, { numRuns: 300 });
});
