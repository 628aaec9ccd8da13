// Small files in the hospitals' formats and MATLAB's, made from their specifications.

import { deflateRawSync, deflateSync } from "node:zlib";

/** `type` is a `DataView`'s, such as `Int16`. */
function pack(values, type, isLittle = true) {
  const width = Number(type.replace(/\D/g, "")) / 8;
  const view = new DataView(new ArrayBuffer(values.length * width));
  for (const [at, value] of values.entries()) view[`set${type}`](at * width, value, isLittle);
  return Buffer.from(view.buffer);
}

const SYNTAXES = {
  implicit: "1.2.840.10008.1.2",
  explicit: "1.2.840.10008.1.2.1",
  deflated: "1.2.840.10008.1.2.1.99",
  big: "1.2.840.10008.1.2.2",
};

/** Elements are `[tag, VR, value]`; one whose value is `undefined` is left out. */
function dataSet(elements, syntax, isOpenEnded) {
  const isLittle = syntax !== "big";
  const tagOf = (tag) => pack([tag >>> 16, tag & 0xffff], "Uint16", isLittle);
  const sized = (body, endTag) =>
    isOpenEnded && endTag
      ? [pack([0xffffffff], "Uint32"), body, tagOf(endTag), pack([0], "Uint32")]
      : [pack([body.length], "Uint32", isLittle), body];
  const bodyOf = (vr, value) => {
    if (vr === "SQ") {
      const items = value.map((item) => dataSet(item, syntax, isOpenEnded));
      return Buffer.concat(
        items.flatMap((item) => [tagOf(0xfffee000), ...sized(item, 0xfffee00d)]),
      );
    }
    if (vr === "OW") return pack(value.samples, value.type, isLittle);
    if (vr === "US" || vr === "UL")
      return pack([value], vr === "US" ? "Uint16" : "Uint32", isLittle);
    return Buffer.from(`${value}`.length % 2 ? `${value} ` : `${value}`);
  };
  const parts = elements.flatMap(([tag, vr, value]) => {
    if (value === undefined) return [];
    const body = bodyOf(vr, value);
    const long = sized(body, vr === "SQ" && 0xfffee0dd);
    if (syntax === "implicit") return [tagOf(tag), ...long];
    if (vr === "SQ" || vr === "OW") return [tagOf(tag), Buffer.from(`${vr}\0\0`), ...long];
    return [tagOf(tag), Buffer.from(vr), pack([body.length], "Uint16", isLittle), body];
  });
  return Buffer.concat(parts);
}

/** A group has `leads`, each `[code, meaning, counts]`. A count is 2 µV unless it says otherwise. */
export function dicomFile(groups, { syntax = "explicit", isOpenEnded, isBare } = {}) {
  const coded = (value, meaning) => [
    [
      [0x00080100, "SH", value],
      [0x00080104, "LO", meaning],
    ],
  ];
  const groupOf = ({ leads, type = "Int16", kind = "SS", step = 2, unit = "uV", ...more }) => {
    const samples = leads[0][2].flatMap((_, at) => leads.map((lead) => lead[2][at]));
    const channels = leads.map(([code, meaning]) => [
      [0x003a0208, "SQ", coded(code, meaning)],
      [0x003a0210, "DS", step],
      [0x003a0211, "SQ", coded(unit, "unit")],
      [0x003a0212, "DS", more.correction],
      [0x003a0213, "DS", more.baseline],
    ]);
    return [
      [0x00181068, "DS", more.offsetMs],
      [0x003a0005, "US", leads.length],
      [0x003a0010, "UL", leads[0][2].length],
      [0x003a001a, "DS", 250],
      [0x003a0020, "SH", more.label],
      [0x003a0200, "SQ", channels],
      [0x54001006, "CS", kind],
      [0x5400100a, "OW", more.padding && { samples: [more.padding], type }],
      [0x54001010, "OW", { samples, type }],
    ];
  };
  const elements = [
    [0x0008002a, "DT", "20240315100000.5+0100"],
    [0x00100010, "PN", "Quixote^Alonso"],
    [0x00100020, "LO", "0081605"],
    [0x54000100, "SQ", groups.map(groupOf)],
  ];
  const body = dataSet(elements, syntax, isOpenEnded);
  if (isBare) return body;
  const meta = dataSet([[0x00020010, "UI", SYNTAXES[syntax]]], "explicit");
  const rest = syntax === "deflated" ? deflateRawSync(body) : body;
  return Buffer.concat([Buffer.alloc(128), Buffer.from("DICM"), meta, rest]);
}

const ABSOLUTE = '<head value="20240315100000.500"/><increment value="0.004" unit="s"/>';

/** A set has `leads`, counts by name, of 2 µV unless its `scale` says otherwise. */
export function aecgFile(sets) {
  const sequence = (code, value) =>
    `<component><sequence><code code="${code}"/><value>${value}</value></sequence></component>\n`;
  const setOf = ({ leads, time = ABSOLUTE, scale = '<scale value="2" unit="uV"/>' }) => {
    const signals = Object.entries(leads).map(([name, counts]) =>
      sequence(`MDC_ECG_LEAD_${name}`, `${scale}<digits>${counts.join(" ")}</digits>`),
    );
    const clock = sequence(time === ABSOLUTE ? "TIME_ABSOLUTE" : "TIME_RELATIVE", time);
    return `<component><sequenceSet>${clock}${signals.join("")}</sequenceSet></component>`;
  };
  return `<?xml version="1.0"?>\n<!-- <RestingECG> -->\n<AnnotatedECG xmlns="urn:hl7-org:v3">
<componentOf><trialSubject><id extension="81605"/><name>Quixote</name></trialSubject></componentOf>
<component><series><code code="RHYTHM"/>
<effectiveTime><low value="20240315100000.5"/></effectiveTime>${sets.map(setOf).join("")}
<derivation><derivedSeries><code code="REPRESENTATIVE_BEAT"/>${setOf({ leads: { I: [9, 9] } })}
</derivedSeries></derivation></series></component></AnnotatedECG>`;
}

/** `leads` are counts of 2 µV by name. */
export function museFile(leads) {
  const tags = (fields) =>
    Object.entries(fields)
      .map(([name, value]) => `<${name}>${value}</${name}>\r\n`)
      .join("");
  const leadOf = ([LeadID, counts]) =>
    tags({
      LeadData: tags({
        LeadSampleCountTotal: counts.length,
        LeadAmplitudeUnitsPerBit: "2.00",
        LeadAmplitudeUnits: "MICROVOLTS",
        LeadID,
        WaveFormData: pack(counts, "Int16").toString("base64").replace(/.{76}/g, "$&\r\n"),
      }),
    });
  const waveform = (WaveformType, all) =>
    tags({
      Waveform:
        tags({ WaveformType, SampleBase: 25, SampleExponent: 1 }) +
        Object.entries(all).map(leadOf).join(""),
    });
  const facts = tags({
    PatientDemographics: tags({ PatientID: "0081605", PatientLastName: "QUIXOTE" }),
    TestDemographics: tags({ AcquisitionTime: "10:00:00", AcquisitionDate: "03-04-2024" }),
  });
  const body = facts + waveform("Median", { I: [9, 9] }) + waveform("Rhythm", leads);
  return `<?xml version="1.0"?>\n<!DOCTYPE RestingECG SYSTEM "restecg.dtd">\n${tags({ RestingECG: body })}`;
}

/** A number, a text, a vector, or `{ columns }`, as the values down each column in turn. */
function shapeOf(value) {
  if (typeof value === "string")
    return { size: [1, value.length], values: [...Buffer.from(value)] };
  const { columns = [[value].flat()] } = value;
  return { size: [columns[0].length, columns.length], values: columns.flat() };
}

export function matlab4File(variables, { isLittle = true, type = "Float64" } = {}) {
  const precision = ["Float64", "Float32", "Int32", "Int16"].indexOf(type);
  const parts = Object.entries(variables).flatMap(([name, value]) => {
    const { size, values } = shapeOf(value);
    const code = (isLittle ? 0 : 1000) + 10 * precision + Number(typeof value === "string");
    const header = pack([code, ...size, 0, name.length + 1], "Uint32", isLittle);
    return [header, Buffer.from(`${name}\0`), pack(values, type, isLittle)];
  });
  return Buffer.concat(parts);
}

/** A value may also be `{ fields }` or `{ cells }`. */
export function matlab5File(variables, { isLittle = true, type = "Float64", isCompressed } = {}) {
  const words = (...values) => pack(values, "Uint32", isLittle);
  const element = (kind, body) =>
    body.length > 0 && body.length <= 4
      ? Buffer.concat([words((body.length << 16) | kind), body], 8)
      : Buffer.concat([words(kind, body.length), body], 8 + 8 * Math.ceil(body.length / 8));
  const array = (name, value) => {
    const whole = (kind, size, parts) => {
      const head = [element(6, words(kind, 0)), element(5, words(...size))];
      return element(14, Buffer.concat([...head, element(1, Buffer.from(name)), ...parts]));
    };
    const inner = (values) => values.map((one) => array("", one));
    if (value.cells) return whole(1, [1, value.cells.length], inner(value.cells));
    if (value.fields) {
      const names = Object.keys(value.fields).map((field) => field.padEnd(16, "\0"));
      const layout = [element(5, words(16)), element(1, Buffer.from(names.join("")))];
      return whole(2, [1, 1], [...layout, ...inner(Object.values(value.fields))]);
    }
    const { size, values } = shapeOf(value);
    const [kind, stored] = typeof value === "string" ? [4, "Uint16"] : [6, type];
    const code = { Int16: 3, Uint16: 4, Float32: 7, Float64: 9 }[stored];
    return whole(kind, size, [element(code, pack(values, stored, isLittle))]);
  };
  const arrays = Object.entries(variables).map(([name, value]) => array(name, value));
  const packed = (body) => [words(15, body.length), body];
  return Buffer.concat([
    Buffer.from("MATLAB 5.0 MAT-file".padEnd(124)),
    pack([0x0100, 0x4d49], "Uint16", isLittle),
    ...(isCompressed ? arrays.flatMap((one) => packed(deflateSync(one))) : arrays),
  ]);
}
