// Compiles a trigger program to the table that `assembly/contract/program.ts` lays out.

import { BODY_BYTES } from "../../assembly/contract/card.js";
import {
  MAX_SHAPES,
  MAX_STACK,
  Op,
  PROGRAM_VERSION,
  Trait,
} from "../../assembly/contract/program.js";
import { InputError } from "../base/errors.js";
import { parseProgram } from "./parse.js";
import { type Expression, isTest, partsOf, type Rule, reachOf, type Shape } from "./program.js";

const MAX_FIELD_BYTES = 255;

function pair(value: number): number[] {
  return [value & 255, (value >> 8) & 255];
}

/** The index of a shape in `shapes`, to which it is added if it is new. */
function indexOf(shape: Shape, shapes: Shape[]): number {
  const at = shapes.findIndex((it) => it.code === shape.code && it.tolerance === shape.tolerance);
  return at >= 0 ? at : shapes.push(shape) - 1;
}

/** Where a condition is needed, a test is asked of the latest beat. */
function conditionCode(expression: Expression, shapes: Shape[]): number[] {
  return [...codeOf(expression, shapes), ...(isTest(expression) ? [Op.Pattern, 1, 0, 0] : [])];
}

function opOf(node: Expression, shapes: Shape[]): number[] {
  switch (node.kind) {
    case "trait":
      return [Op.FirstTrait + node.trait];
    case "shape":
      return [Op.FirstTrait + Trait.FirstShape + indexOf(node, shapes)];
    case "compare":
      return [Op.Compare, node.measure, node.relation, ...pair(node.limit)];
    case "not":
      return [isTest(node) ? Op.Not : Op.Unless];
    case "after":
      return [Op.After];
    case "and":
      return [isTest(node) ? Op.And : Op.Both];
    case "or":
      return [Op.Or];
    case "count":
      return [Op.Count, node.least, node.beats];
    case "pattern":
      return [Op.Pattern, node.tests.length, node.before, node.after];
    case "mean-rate":
      return [Op.MeanRate, node.beats, node.relation, ...pair(node.limit)];
    case "pause":
      return [Op.Pause, ...pair(node.millis)];
    case "fibrillation":
      return [Op.Fibrillation, ...pair(node.millis)];
  }
}

function codeOf(node: Expression, shapes: Shape[]): number[] {
  const partCode = "left" in node && !isTest(node) ? conditionCode : codeOf;
  return [...partsOf(node).flatMap((part) => partCode(part, shapes)), ...opOf(node, shapes)];
}

function stackNeeded(node: Expression): number {
  return Math.max(1, ...partsOf(node).map((part, below) => below + stackNeeded(part)));
}

function field(bytes: readonly number[]): number[] {
  return [bytes.length, ...bytes];
}

function ruleBytes(rule: Rule, shapes: Shape[], file: string): number[] {
  const conditions = rule.while ? [rule.when, rule.while] : [rule.when];
  const [when, lasts = []] = conditions.map((condition) => {
    const code = conditionCode(condition, shapes);
    if (code.length > MAX_FIELD_BYTES || stackNeeded(condition) > MAX_STACK)
      throw new InputError(file, `"${rule.name}" is too intricate: split it in two`, rule.line);
    return code;
  });
  if (shapes.length > MAX_SHAPES)
    throw new InputError(file, `a program has at most ${MAX_SHAPES} shapes`, rule.line);
  return [
    ...field([...new TextEncoder().encode(rule.name)]),
    Math.max(...conditions.map(reachOf)),
    ...pair(rule.spacingSeconds),
    ...field(when),
    ...field(lasts),
  ];
}

/** Throws an `InputError` that names `file`, the line and the cause of the first mistake. */
export function compileProgram(text: string, file: string): Uint8Array {
  const shapes: Shape[] = [];
  const body: number[] = [];
  let table: number[] = [];
  for (const rule of parseProgram(text, file)) {
    body.push(...ruleBytes(rule, shapes, file));
    const shapeBytes = shapes.flatMap((it) => [
      ...pair(it.code),
      ...pair(it.code >> 16),
      it.tolerance,
    ]);
    table = [PROGRAM_VERSION, shapes.length, ...shapeBytes, ...body];
    if (table.length > BODY_BYTES) {
      const cause = `with "${rule.name}" the table has ${table.length} bytes, but the recorder holds ${BODY_BYTES}`;
      throw new InputError(file, cause, rule.line);
    }
  }
  return Uint8Array.from(table);
}
