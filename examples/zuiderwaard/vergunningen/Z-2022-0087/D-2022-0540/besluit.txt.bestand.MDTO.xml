<?xml version="1.0" encoding="UTF-8"?>
<MDTO xmlns="https://www.nationaalarchief.nl/mdto" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="https://www.nationaalarchief.nl/mdto https://www.nationaalarchief.nl/mdto/MDTO-XML1.0.1.xsd">
	<bestand>
		<identificatie>
			<identificatieKenmerk>B-2022-0540</identificatieKenmerk>
			<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
		</identificatie>
		<naam>besluit.txt</naam>
		<omvang>169</omvang>
		<bestandsformaat>
			<begripLabel>Plain Text File</begripLabel>
			<begripCode>x-fmt/111</begripCode>
			<begripBegrippenlijst>
				<verwijzingNaam>PRONOM-register</verwijzingNaam>
			</begripBegrippenlijst>
		</bestandsformaat>
		<checksum>
			<checksumAlgoritme>
				<begripLabel>SHA-256</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst ChecksumAlgoritme MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</checksumAlgoritme>
			<checksumWaarde>2d6d3ba13fe998b81eff25991b18695f9bb82bc894a074099371aa007964c0c8</checksumWaarde>
			<checksumDatum>2022-04-01T08:30:00</checksumDatum>
		</checksum>
		<isRepresentatieVan>
			<verwijzingNaam>Besluit omgevingsvergunning Havenkade 12</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>D-2022-0540</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</isRepresentatieVan>
	</bestand>
</MDTO>
