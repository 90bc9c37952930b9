/** The instance tree in the output of `verilator --xml-only`, which has one tag a line. */
import type { ParameterValue } from '../../models/model.js';
import type { Instance, InstancePort } from './simulator.js';
import { parameterOfBits, pathStep } from './verilog-text.js';

interface Element {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: Element[];
}

const ENTITIES: Readonly<Record<string, string>> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

export function instancesOf(xml: string): Instance[] {
  const netlist = childrenOf(parse(xml), 'verilator_xml').flatMap((root) => childrenOf(root, 'netlist'))[0];
  const modules = new Map(childrenOf(netlist, 'module').map((module) => [module.attributes.name, module]));
  const typeTable = childrenOf(netlist, 'typetable').flatMap((table) => table.children);
  const types = new Map(typeTable.map((type) => [type.attributes.id, type]));
  const instances: Instance[] = [];

  const addInstance = (module: Element, path: string): void => {
    const ports = portsOf(module, types);
    instances.push({ path, module: module.attributes.origName, parameters: parametersOf(module), ports });
    search(module, path);
  };
  const search = (parent: Element, path: string): void => {
    for (const child of parent.children) {
      const { name, defName } = child.attributes;
      if (child.tag === 'begin') search(child, name ? `${path}.${pathStep(name)}` : path);
      const module = child.tag === 'instance' ? modules.get(defName) : undefined;
      if (module) for (const index of indicesOf(child)) addInstance(module, `${path}.${pathStep(name)}${index}`);
    }
  };
  for (const module of modules.values()) if (module.attributes.topModule) addInstance(module, module.attributes.name);
  return instances;
}

function portsOf(module: Element, types: ReadonlyMap<string, Element>): InstancePort[] {
  const widthOf = (type: Element | undefined): number => {
    if (!type) return 1;
    const { left = 0, right = 0, sub_dtype_id: element } = type.attributes;
    const members = childrenOf(type, 'memberdtype').map(widthOf);
    if (members.length > 0) return members.reduce((sum, width) => sum + width);
    return element ? indicesOf(type).length * widthOf(types.get(element)) : Math.abs(Number(left) - Number(right)) + 1;
  };
  return childrenOf(module, 'var')
    .filter(({ attributes }) => attributes.dir && attributes.pinIndex)
    .sort((a, b) => Number(a.attributes.pinIndex) - Number(b.attributes.pinIndex))
    .map(({ attributes: { name, dir, dtype_id: id } }) => {
      const { left = widthOf(types.get(id)) - 1, right = 0 } = types.get(id)?.attributes ?? {};
      return { name, direction: dir as InstancePort['direction'], msb: Number(left), lsb: Number(right) };
    });
}

function indicesOf(instance: Element): string[] {
  const [range] = childrenOf(instance, 'range');
  if (!range) return [''];
  const [low, high] = range.children.map((bound) => Number(constantOf(bound))).sort((a, b) => a - b);
  return Array.from({ length: high - low + 1 }, (_, offset) => `[${low + offset}]`);
}

function parametersOf(module: Element): Record<string, ParameterValue> {
  const parameters: Record<string, ParameterValue> = {};
  for (const variable of childrenOf(module, 'var').filter(({ attributes }) => attributes.param)) {
    const [constant] = childrenOf(variable, 'const');
    if (constant) parameters[variable.attributes.name] = constantOf(constant);
  }
  return parameters;
}

function constantOf({ attributes: { name } }: Element): ParameterValue {
  const bits = /^(\d+)'(s?)h([0-9a-f]+)$/.exec(name);
  if (bits) return parameterOfBits(BigInt(`0x${bits[3]}`), Number(bits[1]), bits[2] === 's');
  return name.startsWith('"') ? name.slice(1, -1) : Number(name);
}

function childrenOf(element: Element, tag: string): Element[] {
  return element.children.filter((child) => child.tag === tag);
}

function parse(xml: string): Element {
  const open: Element[] = [{ tag: '', attributes: {}, children: [] }];
  for (const [, closing, tag, text, empty] of xml.matchAll(/<(\/?)(\w+)([^>]*?)(\/?)>/g)) {
    if (closing) {
      open.pop();
      continue;
    }
    const attributes: Record<string, string> = {};
    for (const [, name, value] of text.matchAll(/(\w+)="([^"]*)"/g)) {
      attributes[name] = value.replace(/&(\w+);/g, (entity, key: string) => ENTITIES[key] ?? entity);
    }
    const element = { tag, attributes, children: [] };
    open[open.length - 1].children.push(element);
    if (!empty) open.push(element);
  }
  return open[0];
}
