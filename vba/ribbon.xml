<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui">
  <ribbon>
    <tabs>
      <tab id="hsTab" label="hydrosheet">
        <group id="hsDesign" label="Design">
          <dynamicMenu id="hsNew" label="New from Template" size="large" imageMso="FileNew"
            getContent="HsTemplateMenu" invalidateContentOnDrop="true"
            supertip="Start a workbook from a design sheet, the worked examples or the self-test."/>
          <button id="hsExplain" label="Explain This Cell" size="large" imageMso="FormulaEvaluate"
            onAction="HsExplainCell"
            supertip="Show the working and warnings behind the selected cell, or why it is an error."/>
          <button id="hsReference" label="Function Reference" size="large" imageMso="FunctionWizard"
            onAction="HsShowReference"
            supertip="Open the list of functions, with formulas, units and sources, in your browser."/>
        </group>
        <group id="hsExisting" label="This Workbook">
          <button id="hsVerify" label="Verify" size="large" imageMso="ErrorChecking"
            onAction="HsStartJob" tag="verify"
            supertip="Check the hand-typed hydraulic formulas of this workbook and open a report. Nothing is changed."/>
          <button id="hsMark" label="Marked Copy" size="large" imageMso="ReviewShowAllComments"
            onAction="HsStartJob" tag="mark"
            supertip="Verify this workbook and save a copy that shows each finding on its cell. This workbook is not changed."/>
          <button id="hsConvert" label="Convert" size="large" imageMso="FileSaveAs"
            onAction="HsStartJob" tag="convert"
            supertip="Save a copy in which the recognised formulas are hydrosheet functions. This workbook is not changed."/>
          <button id="hsShare" label="Share" size="large" imageMso="FileSendAsAttachment"
            onAction="HsStartJob" tag="share"
            supertip="Save a copy that needs no add-in, for a client or a colleague. This workbook is not changed."/>
          <button id="hsCancel" label="Cancel" size="large" imageMso="CancelRequest"
            onAction="HsCancelJob"
            supertip="Stop the Verify, Marked Copy, Convert or Share that is running. No file is written."/>
        </group>
        <group id="hsPython" label="Python">
          <button id="hsRestart" label="Restart Python" size="large" imageMso="Refresh"
            onAction="HsRestartPython"
            supertip="Start Python again, reconnect the functions in the open workbooks and recalculate them."/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
