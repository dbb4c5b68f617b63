import type { Document } from "./document.ts";
import type { Fault } from "./errors.ts";
import type { Attribute, Name } from "./events.ts";

export const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";
export const XMLNS_NAMESPACE = "http://www.w3.org/2000/xmlns/";

function faultIn(prefix: string, namespace: string): Fault | undefined {
  if (prefix !== "" && namespace === "") return "undeclaredPrefix";
  if (prefix === "xmlns") return "reservedXmlns";
  if (prefix === "xml") return namespace === XML_NAMESPACE ? undefined : "reservedXml";
  return namespace === XML_NAMESPACE || namespace === XMLNS_NAMESPACE ? "reservedNamespace" : undefined;
}

/** The prefixes in force. That of the default namespace is empty. */
export class Namespaces {
  private readonly bindings = new Map([["xml", [XML_NAMESPACE]]]);
  /** Those that each open element declares. */
  private readonly declared: string[][] = [];

  constructor(private readonly document: Document) {}

  private fail(fault: Fault): never {
    return this.document.source.fail(fault, this.document.source.eventStart);
  }

  private resolve({ qualified }: Name, isElement: boolean): Name {
    const colon = qualified.indexOf(":");
    const namespace =
      colon >= 0 || isElement ? this.bindings.get(qualified.slice(0, Math.max(colon, 0)))?.at(-1) : undefined;
    if (colon >= 0 && !namespace) this.fail("unboundPrefix");
    return { qualified, local: qualified.slice(colon + 1), namespace: namespace || undefined };
  }

  /** Takes the declarations out of an element's attributes, and resolves the names. */
  enter(name: Name, given: Attribute[]): [Name, Attribute[]] {
    const prefixes: string[] = [];
    const attributes = given.filter(({ name: { qualified }, value }) => {
      if (qualified !== "xmlns" && !qualified.startsWith("xmlns:")) return true;
      const prefix = qualified.slice("xmlns:".length);
      const fault = faultIn(prefix, value);
      if (fault) this.fail(fault);
      prefixes.unshift(prefix);
      this.bindings.set(prefix, [...(this.bindings.get(prefix) ?? []), value]);
      this.document.handlers.NamespaceStart?.(prefix, value);
      return false;
    });
    this.declared.push(prefixes);
    for (const attribute of attributes) attribute.name = this.resolve(attribute.name, false);
    const names = attributes.length > 1 && new Set(attributes.map(({ name }) => `${name.local} ${name.namespace}`));
    if (names && names.size < attributes.length) this.fail("duplicateAttribute");
    return [this.resolve(name, true), attributes];
  }

  leave(): void {
    for (const prefix of this.declared.pop() ?? []) {
      this.document.handlers.NamespaceEnd?.(prefix);
      this.bindings.get(prefix)?.pop();
    }
  }
}
