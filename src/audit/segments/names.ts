import type { Node } from "web-tree-sitter";

/** What a definition is called, where it has or is given a name. */
export function nameOf(node: Node): string | undefined {
  const field = (owner: Node | null, ...names: string[]): string | undefined =>
    names.map((name) => owner?.childForFieldName(name)?.text).find(Boolean);
  if (node.type.endsWith("_specifier")) return cTypeName(node);
  if (node.type === "function_definition" && node.childForFieldName("declarator")) return cName(node);
  if (node.type === "impl_item") return field(node, "type")?.replace(/<.*/s, "");
  if (node.type === "indexer_declaration") return "this[]";
  if (node.type === "operator_declaration") return `operator ${field(node, "operator")}`;
  const own = field(node, "name");
  const receiver = node.childForFieldName("receiver")?.descendantsOfType("type_identifier")[0]?.text;
  if (own) return receiver ? `${receiver}.${own}` : own;
  const { parent } = node;
  if (parent?.type === "export_statement") return "default";
  const names = /declarator|field_definition|^pair$|^assignment_expression$/.test(parent?.type ?? "");
  return names ? field(parent, "name", "property", "key", "left") : undefined;
}

/** A callback goes by the call that takes it: `app.get("/cart")`, or the name that the call's result is given. */
export function callerOf(node: Node): string | undefined {
  const list = node.parent;
  if (!list || !/^argument(s|_list)$/.test(list.type) || !list.parent) return undefined;
  const callee = list.parent.childForFieldName("function")?.text.match(/[\w$.]{1,60}$/)?.[0];
  const label = list.firstNamedChild?.type.includes("string") ? list.firstNamedChild.text : "";
  return nameOf(list.parent) ?? (callee && `${callee}(${label})`);
}

/** `struct cart *next` only mentions a type. `typedef struct { … } cart` names it at the end. */
function cTypeName(node: Node): string | undefined {
  if (!node.childForFieldName("body")) return undefined;
  return node.childForFieldName("name")?.text ?? (node.parent ? cName(node.parent) : undefined);
}

/** In C and C++ the name is the innermost declarator: `Cart.find` in `const Item &Cart::find(int id)`. */
function cName(node: Node): string | undefined {
  let inner = node.childForFieldName("declarator");
  while (inner?.type.endsWith("_declarator")) inner = inner.childForFieldName("declarator") ?? inner.lastNamedChild;
  return inner?.text.replaceAll("::", ".");
}
