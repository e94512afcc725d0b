// Whether free prose asks for something. These are word lists, so they never decide alone that a text is harmless:
// a caller must first know it by its shape for a report, a notice or a summary.

const HARM =
  /\b(?:(?:drop|leak|crash|deadlock|hang|corrupt|overwrite|overflow|panic|throw|fail|break|lose|race|segfault|expose|bypass|wipe|delete)(?:s|es)|leak|crash|deadlock|race|broken|bug|data loss|injection|vulnerab\w+|insecure|security|regression|forever|twice)\b/i;

const FAULT = new RegExp(
  [
    String.raw`\b(?:drop|leak|crash|deadlock|hang|corrupt|overflow|panic|throw|fail|break|lose|lack|segfault|expose|bypass|violate|contradict)(?:s|es)\b`,
    String.raw`\b(?:leak|crash|deadlock|segfault|bug|defect|flaw|regression|typo|mistake|oversight|concern|problem)s?\b`,
    String.raw`\b(?:race conditions?|data loss|injection|vulnerab\w+|insecure|unsafe|broken|wrong(?:ly)?|incorrect(?:ly)?|missing|missed|forg[eo]t\w*|insufficient|incomplete|inconsistent|unused|unhandled|slower|never|twice|forever)\b`,
    String.raw`\b(?:critical|major|serious|significant|potential|minor|security|logic|one|an|a few|some|several) (?:\w+ )?(?:issue|risk|error)s?\b`,
    String.raw`\b(?:will|would|could|can|may|might) (?:\w+ )?(?:cause|lead|fail|throw|result|prevent|break)\b`,
    String.raw`\b(?:does|do|is|are|will)(?: not|n['’]t) (?:work|compile|build|handle|check|validate|close|release|test|cover|safe)\w*|\bnot safe\b|\bstill (?:\w+ )?(?:fail|red)\w*`,
    "欠落|不具合|不完全|脆弱|バグ|誤り|問題があ|缺少|错误|漏洞|누락|취약|버그",
  ].join("|"),
  "gi",
);
/** Words before a fault that deny it, or say that it is gone: "no leaks", "avoids a crash". */
const DENIED =
  /(?:\b(?:no|not|non|without|zero|0|(?:fix|avoid|prevent|resolv|address|eliminat|correct|remov)(?:e?s|ed|ing|e)?)|n['’]t)[- ](?:[^\s.;:,]+ ){0,5}$/i;

const VERBS =
  "add|remove|delete|drop|fix|rename|move|use|change|update|replace|revert|split|extract|make|ensure|avoid|check|" +
  "handle|implement|write|document|cover|bump|rebase|squash|sign|apply|address|remember|keep|wrap|guard|validate|don['’]t|do not";
const REQUEST = new RegExp(
  [
    String.raw`\?(?!\w)|\b(?:please|pls|must|should(?! not (?:affect|change|matter))|ought|needs? to|ha(?:s|ve) to|consider|recommend\w*|suggest(?:s|ing)?|todo|nit:|modulo|pending)(?!\w)`,
    String.raw`\b(?:before merg\w+|(?:can|could|would) (?:you|we)|(?:we|you) (?:could|might|may want|need)|let['’]s|I['’]d (?:like|prefer|rather)|would be (?:good|nice|better|great)|is (?:required|needed))\b`,
    String.raw`(?:^[\s*+>\d.-]{0,9}|[.!;:,(–—] |@[\w-]{1,40} |\b(?:now|also|just|then|but) )(?:${VERBS}) (?!of\b|in\b|is\b)`,
    "ください|べき|推奨|必要が|建议|请|应该|권장|필요",
  ].join("|"),
  "im",
);

const ENGLISH = /\b(?:the|a|an|is|are|was|be|to|of|for|and|this|that|it|with|on|in|by|no|not|you|your|all|has|have)\b/i;

/** Whether a text speaks of something going wrong. Too loose to rate by, but enough to raise a doubt. */
export function namesHarm(prose: string): boolean {
  return HARM.test(prose);
}

/** Whether a text says that something is wrong, and does not deny it. */
export function namesFault(prose: string): boolean {
  for (const { index } of prose.matchAll(FAULT)) {
    if (!DENIED.test(prose.slice(Math.max(0, index - 80), index))) return true;
  }
  return false;
}

/** A question, an order, a wish or an obligation. */
export function makesRequest(prose: string): boolean {
  return REQUEST.test(prose);
}

/** A sentence in another language may say anything, so it counts too. */
export function mayAsk(prose: string): boolean {
  return makesRequest(prose) || namesFault(prose) || isForeign(prose);
}

export function sentencesOf(prose: string): string[] {
  return prose
    .split(/\n|(?<=[.!?]) (?=[^a-z])|(?<=。)/)
    .map((sentence) => sentence.trim())
    .filter((sentence) => /\p{L}/u.test(sentence));
}

function isForeign(prose: string): boolean {
  if (/[^\P{L}\p{sc=Latin}]{4}/u.test(prose)) return true;
  return (prose.match(/(?<!\S)\p{Ll}{2,}(?!\S)/gu)?.length ?? 0) >= 7 && !ENGLISH.test(prose);
}
