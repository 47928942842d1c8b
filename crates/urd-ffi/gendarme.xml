<!-- The rules by which `check` lints the C#, and why some are left out. -->
<gendarme>
  <ruleset name="default">
    <!-- The test for leaks calls GC.Collect. Null stands for no value. What lives for one call needs
         no SafeHandle. A bad seed may end the example. -->
    <rules include="*" from="Gendarme.Rules.BadPractice.dll"
           exclude="AvoidCallingProblematicMethodsRule | PreferEmptyInstanceOverNullRule | PreferSafeHandleRule | PreferTryParseRule" />
    <rules include="*" from="Gendarme.Rules.Concurrency.dll" />
    <!-- That test also leaves games to their finalizers. In a story's bindings, a question's Answer is not
         static, so that only a question that was asked has it. -->
    <rules include="*" from="Gendarme.Rules.Correctness.dll" exclude="EnsureLocalDisposalRule | MethodCanBeMadeStaticRule" />
    <!-- Only the package throws its exception. It passes on the names of parameters, and a handle
         throws for its disposed owner. -->
    <rules include="*" from="Gendarme.Rules.Exceptions.dll"
           exclude="MissingExceptionConstructorsRule | InstantiateArgumentExceptionCorrectlyRule | UseObjectDisposedExceptionRule" />
    <!-- This rule fails on throw expressions, and no delegate is passed. -->
    <rules include="*" from="Gendarme.Rules.Interoperability.dll"
           exclude="DelegatesPassedToNativeCodeMustIncludeExceptionHandlingRule" />
    <rules include="*" from="Gendarme.Rules.Portability.dll" />
  </ruleset>
</gendarme>
