/** A flat folder with two topics that only references tell apart, plus a test and a README. */

const MAIL = ["bounce", "digest", "newsletter", "welcome"];
const BILLING = ["coupon", "invoice", "refund", "tax"];

const user = (name: string, module: string, used: string, sibling: string) =>
  `from shop.${module} import ${used}\nfrom shop.${sibling} import make_${sibling}\n\n\n` +
  `def make_${name}():\n    make_${sibling}()\n    return ${used}().run()\n`;

const ring = (names: string[], module: string, used: string) =>
  names.map((name, at) => [`shop/${name}.py`, user(name, module, used, names[(at + 1) % names.length])]);

export const SHOP: Record<string, string> = {
  "shop/mailer.py": 'class Mailer:\n    """Sends email. It retries."""\n\n    def run(self):\n        return 1\n',
  "shop/ledger.py":
    'from shop.mailer import Mailer\n\n\nclass Ledger:\n    """Records payments."""\n\n    def run(self):\n        return Mailer()\n',
  ...Object.fromEntries([...ring(MAIL, "mailer", "Mailer"), ...ring(BILLING, "ledger", "Ledger")]),
  "tests/test_tax.py": "from shop.tax import make_tax\n\n\ndef test_tax():\n    assert make_tax()\n",
  "README.md": "# Shop\n\nIt sells things.\n",
};
