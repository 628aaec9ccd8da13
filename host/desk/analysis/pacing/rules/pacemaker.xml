<?xml version="1.0" encoding="UTF-8"?>
<!--
  The pacemaker rules that ship with holter-wasm. Copy this file, edit it, test it with
  `holter check`, and name it to `holter run` or `holter read`. docs/rules.md has the language.
  Times are in milliseconds, between R peaks, the peaks of P and T, and pulses' leading edges.
-->
<rules>
  <!-- Failure to sense: a pulse that the beat before it should have inhibited. -->

  <!-- Of a beat: a sound pacemaker would have sensed it. It is deaf for a while after each
       ventricular event. -->
  <rule name="could-be-sensed">
    <not><some element="ventricular-pulse" min="-360" max="60"/></not>
    <not><some element="own-qrs" min="-320" max="0"/></not>
    <!-- In a failure to pace, there is no telling what the pacemaker took for its last event,
         nor whether it is over when an escape beat comes. -->
    <previous element="ventricular-pulse qrs" max="1.15 * afterSenseMs + 60">
      <not>
        <is element="own-qrs"/>
        <previous element="ventricular-pulse qrs" min="1.5 * afterSenseMs"/>
      </not>
    </previous>
  </rule>

  <!-- The escape interval restarts with the beat. A beat is sensed from 100 ms before its peak to
       40 ms after, and one that is ignored makes the pulse early by a whole refractory period. -->
  <rule name="atrial-pulse-ignored-a-beat">
    <is element="atrial-pulse"/>
    <previous element="qrs ventricular-pulse" min="80" max="escapeMs - avMs - 170">
      <is element="conducted-qrs ectopic-qrs"/>
      <use rule="could-be-sensed"/>
    </previous>
  </rule>

  <rule name="ventricular-pulse-ignored-a-beat">
    <is element="ventricular-pulse"/>
    <previous element="qrs ventricular-pulse" min="70" max="escapeMs - 200">
      <is element="own-qrs"/>
      <use rule="could-be-sensed"/>
      <!-- An atrial pulse blinds the ventricular amplifier, but not to a beat that is past. -->
      <not><some element="atrial-pulse" min="-130" max="40"/></not>
      <any>
        <not><pacemaker that="tracks"/></not>
        <!-- A P wave may call for a pulse, but never sooner than the upper rate allows. -->
        <value of="stepMs" max="trackingMs - sensedEarlyMs"/>
      </any>
    </previous>
    <!-- An atrial pulse well after the beat is judged in its place. -->
    <not>
      <previous element="qrs atrial-pulse" max="360">
        <is element="atrial-pulse"/>
        <not><previous element="qrs" max="80"/></not>
      </previous>
    </not>
  </rule>

  <rule name="ignored-a-beat">
    <pacemaker that="senses-ventricle"/>
    <any>
      <use rule="atrial-pulse-ignored-a-beat"/>
      <use rule="ventricular-pulse-ignored-a-beat"/>
    </any>
  </rule>

  <!-- With a lead in the atrium alone, a conducted beat shows that there was a P wave to sense. -->
  <rule name="ignored-a-conducted-p">
    <is element="atrial-pulse"/>
    <pacemaker that="senses-atrium"/>
    <not><pacemaker that="senses-ventricle"/></not>
    <previous element="qrs atrial-pulse" max="escapeMs - conductionMs - 170">
      <is element="conducted-qrs"/>
      <not><some element="atrial-pulse" min="-conductionMs - 300" max="0"/></not>
      <previous element="qrs" min="400" max="1.15 * afterSenseMs + 60"/>
    </previous>
  </rule>

  <!-- Or the pulse falls between a P wave and the beat that it conducts. -->
  <rule name="fell-in-a-pr-interval">
    <is element="atrial-pulse"/>
    <pacemaker that="senses-atrium"/>
    <not><pacemaker that="senses-ventricle"/></not>
    <next element="qrs" max="100"/>
    <previous element="p pulse qrs" min="80" max="250">
      <is element="p"/>
      <previous element="pulse qrs" min="400"/>
    </previous>
  </rule>

  <finding name="failure-to-sense" chamber="ventricular" on="atrial-pulse ventricular-pulse"
           length="300">
    <pacemaker that="pulses-dependable"/>
    <use rule="ignored-a-beat"/>
  </finding>

  <finding name="failure-to-sense" chamber="atrial" on="atrial-pulse" length="300">
    <pacemaker that="pulses-dependable"/>
    <any>
      <use rule="ignored-a-conducted-p"/>
      <use rule="fell-in-a-pr-interval"/>
    </any>
  </finding>

  <!-- Failure to capture: a pulse that found its chamber ready, and evoked nothing. -->

  <!-- Muscle cannot answer until its T wave. A pulse there is a failure to sense, or no fault. -->
  <rule name="ventricle-is-refractory">
    <any>
      <some element="own-qrs" min="-420" max="0"/>
      <some element="qrs" min="-300" max="0"/>
    </any>
  </rule>

  <finding name="failure-to-capture" chamber="ventricular" on="ventricular-pulse" length="300">
    <pacemaker that="paces-ventricle"/>
    <not>
      <some element="qrs" min="0" max="300">
        <!-- A beat much later than the evoked ones is the heart's own. -->
        <any>
          <value of="stepMs" max="200"/>
          <value of="stepMs" max="evokedMs + 100"/>
        </any>
      </some>
    </not>
    <not><use rule="ventricle-is-refractory"/></not>
  </finding>

  <!-- An atrial pulse with neither a P wave nor a beat. A P wave alone would be AV block. -->
  <finding name="failure-to-capture" chamber="atrial" on="atrial-pulse" length="300">
    <pacemaker that="paces-atrium"/>
    <not><pacemaker that="paces-ventricle"/></not>
    <not><some element="qrs" min="-420" max="conductionMs + 150"/></not>
    <not><some element="p" min="-300" max="160"/></not>
  </finding>

  <!-- Failure to pace: no pulse and no beat for well over the longest wait that is programmed. -->

  <!-- Of a pulse: it begins one of two like cycles, which may be slow pacing. -->
  <rule name="ventricle-is-paced-steadily">
    <is element="ventricular-pulse"/>
    <next element="ventricular-pulse own-qrs" max="1.75 * lowerMs">
      <is element="ventricular-pulse"/>
      <any>
        <next element="ventricular-pulse" min="0.97 * stepMs" max="1.03 * stepMs"/>
        <previous element="ventricular-pulse">
          <previous element="ventricular-pulse" min="0.97 * stepMs" max="1.03 * stepMs"/>
        </previous>
      </any>
    </next>
  </rule>

  <rule name="atrium-is-paced-steadily">
    <is element="atrial-pulse"/>
    <next element="atrial-pulse conducted-qrs" max="1.75 * lowerMs">
      <is element="atrial-pulse"/>
      <any>
        <next element="atrial-pulse" min="0.97 * stepMs" max="1.03 * stepMs"/>
        <previous element="atrial-pulse">
          <previous element="atrial-pulse" min="0.97 * stepMs" max="1.03 * stepMs"/>
        </previous>
      </any>
    </next>
  </rule>

  <!-- A silence that runs into bad signal may be the start of it, and must last longer to count. -->
  <rule name="silence-is-sure">
    <any>
      <some element="pulse qrs" min="1.2 * lowerMs + 60" max="1.75 * lowerMs"/>
      <not><some element="pulse qrs" min="1.2 * lowerMs + 60" max="1.75 * lowerMs"/></not>
    </any>
  </rule>

  <finding name="failure-to-pace" chamber="ventricular" on="ventricular-pulse own-qrs"
           until="ventricular-pulse qrs" start="250">
    <pacemaker that="paces-ventricle pulses-dependable"/>
    <not><next element="ventricular-pulse own-qrs" max="longestMs"/></not>
    <not><some element="qrs" min="250" max="longestMs"/></not>
    <!-- A device may wait for a slow AV node, so long as its atrial pulse was on time. -->
    <not>
      <next element="atrial-pulse" max="lowerMs">
        <next element="qrs pulse" max="450"><is element="atrial-paced-qrs"/></next>
      </next>
    </not>
    <use rule="silence-is-sure"/>
    <any>
      <is element="ventricular-pulse"/>
      <not><next element="ventricular-pulse qrs" max="1.15 * afterSenseMs + 60"/></not>
    </any>
  </finding>

  <!-- A device that senses nothing owes a pulse within one interval of any beat. -->
  <finding name="failure-to-pace" chamber="ventricular" on="own-qrs"
           until="ventricular-pulse qrs" start="250">
    <pacemaker that="paces-ventricle pulses-dependable"/>
    <not><pacemaker that="senses-ventricle"/></not>
    <next element="ventricular-pulse qrs" min="lowerMs + 80" max="1.2 * lowerMs + 60"/>
    <previous element="ventricular-pulse" min="100" max="lowerMs"/>
  </finding>

  <!-- With a lead in the atrium alone, any P wave may have restarted the wait, even one that is
       hidden in a T wave, as the next sinus P wave is after an ectopic beat. -->
  <finding name="failure-to-pace" chamber="atrial" on="qrs atrial-pulse"
           until="atrial-pulse qrs" start="250">
    <pacemaker that="paces-atrium pulses-dependable"/>
    <not><pacemaker that="paces-ventricle"/></not>
    <not><next element="atrial-pulse qrs" max="lowerMs + 350"/></not>
    <not><is element="ectopic-qrs"/><next element="atrial-pulse qrs" max="lowerMs + 700"/></not>
    <not>
      <some element="p" min="200" max="lowerMs">
        <next element="p atrial-pulse qrs" max="afterSenseMs + 100"/>
      </some>
    </not>
    <use rule="silence-is-sure"/>
    <not><previous element="atrial-pulse" max="500"><use rule="atrium-is-paced-steadily"/></previous></not>
    <any>
      <is element="atrial-pulse atrial-paced-qrs"/>
      <not><next element="atrial-pulse qrs" max="1.15 * afterSenseMs + 60"/></not>
    </any>
  </finding>

  <!-- The sinus node may end the silence sooner than that. One late beat may follow a hidden P
       wave, so it takes two running. -->
  <finding name="failure-to-pace" chamber="atrial" on="atrial-paced-qrs" until="qrs" start="250">
    <pacemaker that="paces-atrium pulses-dependable"/>
    <not><pacemaker that="paces-ventricle"/></not>
    <next element="atrial-pulse qrs" min="lowerMs + 30" max="lowerMs + 350">
      <is element="conducted-qrs"/>
      <not><next element="atrial-pulse qrs" max="afterSenseMs + 80"/></not>
    </next>
    <not><some element="p" min="200" max="lowerMs - conductionMs + 60"/></not>
  </finding>

  <!-- Pacing outside the programmed rates, for four cycles or more. -->

  <!-- The pulse that paces the last chamber in the heart: one a cycle. -->
  <rule name="closes-a-cycle">
    <any>
      <is element="ventricular-pulse"/>
      <not><pacemaker that="paces-ventricle"/></not>
    </any>
  </rule>

  <finding name="pacing-below-lower-rate" on="atrial-pulse ventricular-pulse" repeats="4"
           within="1.75 * lowerMs" until="atrial-pulse ventricular-pulse">
    <pacemaker that="pulses-dependable"/>
    <use rule="closes-a-cycle"/>
    <any>
      <all>
        <use rule="ventricle-is-paced-steadily"/>
        <next element="ventricular-pulse" min="1.08 * lowerMs"/>
      </all>
      <all>
        <use rule="atrium-is-paced-steadily"/>
        <next element="atrial-pulse" min="1.08 * lowerMs"/>
      </all>
    </any>
  </finding>

  <finding name="pacing-above-upper-rate" on="atrial-pulse ventricular-pulse" repeats="4"
           within="upperMs" until="atrial-pulse ventricular-pulse">
    <use rule="closes-a-cycle"/>
    <any>
      <all><is element="ventricular-pulse"/><next element="ventricular-pulse" max="0.93 * upperMs"/></all>
      <all><is element="atrial-pulse"/><next element="atrial-pulse" max="0.93 * upperMs"/></all>
    </any>
  </finding>

  <!-- Pacemaker-mediated tachycardia: each paced beat runs back to the atrium and is tracked.
       It is as regular as a clock, and unlike a sinus tachycardia it starts and stops at a stroke.
       So does a run at the upper rate under a faster sinus node, but that is never the first.
       A device may end the loop after nine beats, so eight must do: six, and the two after them. -->

  <rule name="starts-abruptly">
    <!-- In exercise the upper rate comes back after each ectopic beat or dropped P wave. -->
    <next element="ventricular-pulse" max="0.82 * medianRrMs"/>
    <any>
      <next element="ventricular-pulse" max="0.8 * meanRrMs">
        <value of="stepMs" max="0.85 * recentPacedMs"/>
      </next>
      <all>
        <next element="ventricular-pulse" max="0.9 * meanRrMs"/>
        <previous element="qrs pulse" max="700"><is element="ectopic-qrs"/></previous>
      </all>
      <!-- An atrial pulse just before shows that the sinus node is not the cause. -->
      <all>
        <next element="ventricular-pulse" max="0.7 * escapeMs"/>
        <previous element="atrial-pulse" max="1.5 * lowerMs"/>
      </all>
    </any>
  </rule>

  <rule name="stops-abruptly">
    <next element="ventricular-pulse">
      <next element="ventricular-pulse">
        <any>
          <not><next element="ventricular-pulse" max="1.2 * stepMs"/></not>
          <next element="ventricular-pulse">
            <not><next element="ventricular-pulse" max="1.2 * stepMs"/></not>
          </next>
        </any>
      </next>
    </next>
  </rule>

  <finding name="pacemaker-mediated-tachycardia" on="ventricular-pulse" until="ventricular-pulse"
           repeats="6" within="620" opens="starts-abruptly" closes="stops-abruptly">
    <pacemaker that="tracks"/>
    <next element="atrial-pulse ventricular-pulse own-qrs" max="620">
      <is element="ventricular-pulse"/>
      <next element="atrial-pulse ventricular-pulse own-qrs" min="stepMs - 10" max="stepMs + 10">
        <is element="ventricular-pulse"/>
      </next>
    </next>
  </finding>
</rules>
